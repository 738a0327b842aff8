/**
 * Decides where a write to a fork goes. Most stay with the task. Those that describe the page go to the page, from
 * which every task inherits them.
 */
import { type Fork, forkOf } from "./fork.js";
import type { Scope } from "./sdk.js";

type Method = (this: Scope, ...args: unknown[]) => unknown;

/** Stands in for a method of a fork's scope. `write` makes the caller's call on the scope of any fork. */
type Rule = (fork: Fork, write: (target: Fork) => void, argument: unknown) => void;

/** The setters of a task's own data, and the field that each of them sets. */
const SETTERS = {
  setTag: "_tags",
  setTags: "_tags",
  setExtra: "_extra",
  setExtras: "_extra",
  setAttribute: "_attributes",
  setAttributes: "_attributes",
  setContext: "_contexts",
  setUser: "_user",
  setLevel: "_level",
  setFingerprint: "_fingerprint",
  setConversationId: "_conversationId",
  setClient: "_client",
};

/** The categories of the breadcrumbs that the SDK's own integrations add. */
const AUTOMATIC = /^(fetch|xhr|console|navigation|(ui|sentry)\..+)$/;

const pageOf = (fork: Fork): Fork => fork.chain.at(-1)!;

/** The fork that would be current without this integration, if no other task were under way. */
const nearestRunning = (fork: Fork): Fork => fork.chain.find(({ isRunning }) => isRunning)!;

/** Writes to an ancestor. The forks in between give up their own value of `field`, so that they inherit the new one. */
function writeOutward(fork: Fork, target: Fork, write: (target: Fork) => void, field?: string): void {
  const { chain } = fork;
  if (field) for (const each of chain.slice(0, chain.indexOf(target))) each.inheritance?.release(each.scope, field);
  write(target);
}

const routeOwnerOf = (fork: Fork): Fork => (fork.hasNavigated ? pageOf(fork) : nearestRunning(fork));

/** `isIsolated` tells whether the caller is inside `withIsolationScope`. */
const rulesWith = (isIsolated: () => boolean): Record<string, Rule> => ({
  ...Object.fromEntries(
    Object.entries(SETTERS).map(([name, field]): [string, Rule] => [
      name,
      (fork, write, argument) => {
        write(fork);
        fork.inheritance?.claim(field, argument);
        // Starting a span does not ask for isolation. Without us, a timer that the span left would write to the page.
        if (fork.outlivesSpan && !isIsolated()) write(nearestRunning(fork));
      },
    ]),
  ),

  setTransactionName(fork, write) {
    const owner = routeOwnerOf(fork);
    writeOutward(fork, owner, write, "_transactionName");
    owner.inheritance?.claim("_transactionName", undefined);
  },

  setSDKProcessingMetadata: (fork, write, data) =>
    write("normalizedRequest" in Object(data) ? routeOwnerOf(fork) : fork),

  setSession: (fork, write) => writeOutward(fork, pageOf(fork), write, "_session"),

  // The page needs it too, for `showReportDialog`.
  setLastEventId: (fork, write) => fork.chain.forEach(write),

  addBreadcrumb: (fork, write, breadcrumb) =>
    write(AUTOMATIC.test((breadcrumb as { category?: string } | undefined)?.category ?? "") ? pageOf(fork) : fork),
});

/** A prototype for the scopes of forks, which extends the SDK's own. */
export function createForkPrototype(base: object, isIsolated: () => boolean): object {
  const prototype = Object.create(base) as Record<string, Method>;
  // Some setters call others, as `setTag` calls `setTags`, and only the user's call may be sent elsewhere.
  let isWriting = false;

  for (const [name, rule] of Object.entries(rulesWith(isIsolated))) {
    const original = prototype[name];
    if (!original) continue;
    prototype[name] = function (...args) {
      const fork = forkOf(this);
      if (!fork || isWriting) return original.apply(this, args);
      isWriting = true;
      try {
        fork.update();
        rule(fork, (target) => original.apply(target.scope, args), args[0]);
        fork.update();
      } finally {
        isWriting = false;
      }
      return this;
    };
  }
  return prototype;
}
