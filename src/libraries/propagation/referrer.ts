/**
 * The referrer of a request from one redirect to the next.
 *
 * https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer
 */
import { httpOrigin } from "./origins.js";

export type Referral = Pick<RequestInit, "referrer" | "referrerPolicy">;

/** How much of the referrer is sent. */
type Share = "all" | "origin" | "none";

/** For each policy: what goes to the referrer's own origin, to another one, and from HTTPS to plain HTTP. */
const POLICIES: Record<string, [same: Share, other: Share, downgrade: Share]> = {
  "no-referrer": ["none", "none", "none"],
  "no-referrer-when-downgrade": ["all", "all", "none"],
  "same-origin": ["all", "none", "none"],
  origin: ["origin", "origin", "origin"],
  "strict-origin": ["origin", "origin", "none"],
  "origin-when-cross-origin": ["all", "origin", "origin"],
  "strict-origin-when-cross-origin": ["all", "origin", "none"],
  "unsafe-url": ["all", "all", "all"],
};

const isTrustworthy = ({ protocol, hostname }: URL): boolean =>
  protocol == "https:" || /^(127\.[\d.]+|\[::1\]|(.+\.)?localhost)$/.test(hostname);

/** The referrer as it was sent to `url`. */
function sentTo(url: URL, { referrer, referrerPolicy }: Referral): string | undefined {
  const origin = httpOrigin(referrer);
  if (!origin) return referrer;
  const [same, other, downgrade] = POLICIES[referrerPolicy || "strict-origin-when-cross-origin"]!;
  const isDowngrade = isTrustworthy(new URL(origin)) && !isTrustworthy(url);
  const share = origin == url.origin ? same : isDowngrade ? downgrade : other;
  return { all: referrer, origin: `${origin}/`, none: "" }[share];
}

/** What a policy has once cut from the referrer stays cut, and a redirect may name the policy for the next request. */
export function afterRedirect(referral: Referral, from: URL, response: Response): Referral {
  const named = (response.headers.get("referrer-policy") ?? "")
    .split(",")
    .map((token) => token.trim())
    .findLast((token) => Object.hasOwn(POLICIES, token));
  return { referrer: sentTo(from, referral), referrerPolicy: (named as ReferrerPolicy) ?? referral.referrerPolicy };
}
