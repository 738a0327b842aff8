/** The `baggage` header: https://www.w3.org/TR/baggage/#header-content */

/** Is told why a value was left out. */
export type Drop = (reason: string, cause?: unknown) => void;

/** https://www.w3.org/TR/baggage/#limits */
const MAX_MEMBERS = 64;
const MAX_BYTES = 8192;
const LIMITS = `${MAX_MEMBERS} members or ${MAX_BYTES} bytes`;

/** A key, then maybe `=` and a value. No two runs of blanks are adjacent, so a match takes linear time. */
const PAIR = /^[ \t]*([\w!#$%&'*+.^`|~-]+)[ \t]*(?:(=)[ \t]*(?:([!#-+\--:<-[\]-~]+)[ \t]*)?)?$/;

/** HTTP's lists may have empty elements, which count for nothing. */
const membersOf = (header: string): string[] => header.split(",").filter((member) => /[^ \t]/.test(member));

/** UTF-8 has no form for half a surrogate pair, so it becomes U+FFFD, as it does in a URL. */
const encode = (text: string): string => encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD"));

/** Bytes that are not UTF-8 must become U+FFFD, where `decodeURIComponent` would throw. */
const decode = (value: string): string =>
  value.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  });

const keyOf = (member: string): string => member.split(/[=;]/, 1)[0]!.trim();

/** The text of a member, or `undefined` if it is malformed or could not fit in a header. */
function textOf(member: string): string | undefined {
  // A well-formed member is ASCII, so its length is its size.
  if (member.length > MAX_BYTES) return undefined;
  const [pair, ...properties] = member.split(";").map((part) => PAIR.exec(part));
  return pair?.[2] && !properties.includes(null) ? decode(pair[3] ?? "") : undefined;
}

type Keys = ReadonlyMap<string, unknown>;

/** The member that counts for each of `keys`: the last, which is the one that a proxy has added. */
const lastMembers = (members: string[], keys: Keys): Map<string, string> =>
  new Map(members.filter((member) => keys.has(keyOf(member))).map((member) => [keyOf(member), member]));

/** The text of each of `keys`. No other member is read, so none can spoil them. */
export function parseBaggage(header: string, keys: Keys, drop: Drop): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [key, member] of lastMembers(membersOf(header), keys)) {
    const text = textOf(member);
    if (text !== undefined) texts.set(key, text);
    else drop(`the incoming "${key}" is malformed, or has more than ${MAX_BYTES} bytes`);
  }
  return texts;
}

/** Removes the members of `keys` from a header, except the last member of each key if that passes `test`. */
export function filterBaggage(header: string, keys: Keys, test: (key: string, text: string) => boolean): string {
  const members = membersOf(header);
  const passed = new Set<string>();
  for (const [key, member] of lastMembers(members, keys)) {
    const text = textOf(member);
    if (text !== undefined && test(key, text)) passed.add(member);
  }
  const kept = members.filter((member) => !keys.has(keyOf(member)) || passed.has(member));
  return kept.length == members.length ? header : kept.join();
}

/** Makes a header within the limits: `texts` first, each whole or not at all, then what fits of `header`'s members. */
export function mergeBaggage(header: string, texts: Map<string, string>, drop: Drop): string {
  let [count, bytes] = [0, -1];
  function fits(member: string): boolean {
    if (count == MAX_MEMBERS || bytes + 1 + member.length > MAX_BYTES) return false;
    count++;
    bytes += 1 + member.length;
    return true;
  }

  const own = [];
  for (const [key, text] of texts) {
    // Encoding never makes a text shorter, so one that is already too long need not be encoded.
    const member = text.length <= MAX_BYTES && `${key}=${encode(text)}`;
    if (member && fits(member)) own.push(member);
    else drop(`"${key}" was not sent, because the baggage would have more than ${LIMITS}`);
  }

  const given = membersOf(header).map((member) => member.trim());
  const others = given.filter((member) => count < MAX_MEMBERS && textOf(member) !== undefined && fits(member));
  const excess = given.length - others.length;
  if (excess) drop(`${excess} of the request's own members were not sent, being malformed or past ${LIMITS}`);
  return [...others, ...own].join();
}
