/**
 * The differences that must stay. One that no longer occurs fails the run.
 *
 * `member` and `probe` are patterns for the titles. With `lines`, the two logs must be equal apart from the lines that
 * match it. `runtimes` says where it occurs, by default everywhere; a name may end in `/setup`. `docs` is text that
 * docs/limits.md or docs/web-apis.md must hold. One that `dependsOnJit` shows only once the engine has optimised the
 * code, so it may be absent.
 */
const BROWSERS = ["chromium", "firefox", "webkit"];
const WORKERD = ["workerd", "workerd with nodejs_compat"];
/** Where the promise patches are on. */
const PATCHED = [...BROWSERS, "workerd"];

const ADDED = [
  {
    reason: "These are the product, and the place where its copies meet.",
    docs: 'Symbol.for("async-context-polyfill")',
    member: /^(AsyncContext|\[for async-context-polyfill\])$/,
    probe: /^descriptor$/,
  },
  {
    reason: "Nothing else tells that zone.js has loaded and replaced Promise.",
    docs: "__zone_symbol__then",
    member: /^Promise.prototype.__zone_symbol__then$/,
    probe: /^descriptor$/,
    runtimes: [...BROWSERS, "workerd/registration"],
  },
  {
    reason: "An RPC call cannot be patched. Being asked for dup is the one hook that a function sent over RPC has.",
    docs: "Function.prototype.dup",
    member: /^Function.prototype.dup$/,
    probe: /^descriptor$/,
    runtimes: WORKERD,
  },
  {
    reason: "Nothing exports the class of a Durable Object's state, so it is found from the first instance.",
    docs: "DurableObject.prototype.ctx",
    member: /^the members of DurableObject.prototype/,
    runtimes: ["workerd"],
  },
];

const PROMISES = [
  {
    reason: "The read of constructor is the one hook that a native await has.",
    docs: "`Promise.prototype.constructor` is an accessor",
    member: /^Promise.prototype.constructor$/,
    probe: /^descriptor$/,
    runtimes: PATCHED,
  },
  {
    reason: "The hook cannot tell an await from any other read, and the reaction that it adds handles the promise.",
    docs: "`unhandledrejection` does not fire",
    member: /^a rejection is reported although its promise's constructor was read$/,
    runtimes: BROWSERS,
  },
  {
    reason: "The tracker can add its reactions only through the engine's then, which reads constructor.",
    docs: "`constructor` is read more often",
    member: /./,
    lines: /^uses Promise(\.prototype\.constructor|\.\[Symbol\.species\])$|: (get|own) constructor$/,
    runtimes: PATCHED,
  },
  {
    reason: "then must know before the call whether a species is in play, and no test for a promise spares a proxy.",
    docs: "`then` on a proxy",
    member: /^Promise.prototype.(then|finally)$/,
    probe: /receiver(?! and recording arguments)/,
    lines: /: (getPrototypeOf|(getOwnPropertyDescriptor|defineProperty|deleteProperty) constructor)$/,
    runtimes: PATCHED,
  },
  {
    reason:
      "The same questions. A window of another origin is such a proxy, and refuses them with an error of its own.",
    docs: "`then` on a proxy",
    member: /^Promise.prototype.then$/,
    probe: /^a window of another origin as the receiver/,
    lines: /^throws \w*Error/,
    runtimes: BROWSERS,
  },
  {
    reason:
      "The engine queues a thenable's job after the handler has returned, where it would read the resolver's value.",
    docs: "`then` read twice",
    member: /^a handler's result is asked for its then once, whoever resolves$/,
    runtimes: PATCHED,
  },
];

const WITH_STACKS = BROWSERS.map((name) => `${name}/stacks`);

const STACKS = [
  {
    reason: "The engine takes each promise for a thenable, and calls its then in a job of its own.",
    docs: "two more microtask turns",
    member: /^promise jobs, microtasks and awaits keep their order$/,
    runtimes: WITH_STACKS,
  },
  {
    reason: "The same. That call is what lets the await be followed with one reaction.",
    docs: "an `await` calls the promise's `then`",
    member: /^(an await asks a promise for its constructor once|awaits, timers and contexts use neither)/,
    runtimes: WITH_STACKS,
  },
  {
    reason: "The same, for each await of the probe itself. A handler's result is also asked before it is bound.",
    docs: "an `await` calls the promise's `then`",
    member: /^Promise\./,
    lines: /: (get|own) then$/,
    runtimes: WITH_STACKS,
  },
  {
    reason: "A proxy prints as one of the engine's resolving functions does, and only these tell the two apart.",
    docs: "`name` and `length`",
    member: /^Promise\./,
    lines: /: getOwnPropertyDescriptor (name|length)$/,
    runtimes: ["chromium/stacks", "firefox/stacks"],
  },
  {
    reason: "WebKit writes its streams in script, and they too take each promise for a thenable.",
    docs: "WebKit's streams and bodies call it too",
    member: /^(WritableStream|(Request|Response)\.prototype\.)/,
    probe: /^overwritten built-ins/,
    lines: /^uses Promise\.prototype\.then$/,
    runtimes: ["webkit/stacks"],
  },
  {
    reason: "Firefox names a bad argument by its source text, and prints the value where it cannot find that.",
    docs: "an executor that is no function",
    member: /^Promise$/,
    probe: /as argument 0/,
    lines: /: (ownKeys|getOwnPropertyDescriptor \w+)$/,
    runtimes: ["firefox/stacks"],
    dependsOnJit: true,
  },
];

const WRAPPERS = [
  {
    reason: "The patch needs the type before the call, and only the call checks the receiver.",
    docs: "an event type is converted before the receiver is checked",
    member: /(add|remove)EventListener$/,
    probe: /^a wrong receiver and recording arguments/,
    lines: /^proxy 0: get (\[Symbol.toPrimitive\]|toString)$/,
  },
  {
    reason: "Server runtimes leave isTrusted false on their own events, so the target has to tell whose an event is.",
    docs: "an event's target sees `in`",
    member: /addEventListener$/,
    lines: /: has (postMessage|send)$/,
    runtimes: WORKERD,
  },
  {
    reason: "A wrapper must be of its callback's realm, and only the callback's prototypes tell which that is.",
    docs: "`getPrototypeOf`",
    member: /./,
    probe: /recording|proxy|subclass|getters throw|too many/,
    lines: /: getPrototypeOf$/,
    runtimes: BROWSERS,
  },
  {
    reason: "V8 lets a constructor of the host pass for a sloppy function, which a proxy cannot.",
    docs: "`arguments` and `caller`",
    member: /./,
    probe: /^arguments and caller$/,
    runtimes: ["chromium", ...WORKERD],
  },
  {
    reason: "The engine names the nearest script on the stack, which is the patch.",
    docs: "file name",
    member: /^an error that the engine throws names the page's script as its file$/,
    runtimes: BROWSERS,
  },
  {
    reason:
      "The engine takes the wrapper's window for the one that posts, where the callback has no script of its own.",
    docs: "bound `postMessage`",
    member: /^a message names the window that posted it/,
    runtimes: ["chromium", "firefox"],
  },
  {
    reason: "eval takes the nearest script on the stack, which is the wrapper, for its base.",
    docs: "`then(eval)`",
    member: /^import\(\) under then\(eval\)/,
    runtimes: ["firefox"],
  },
  {
    reason: "Firefox takes the script that calls its timer function, which is the patch, for the string's base.",
    docs: "timer's string",
    member: /^import\(\) in a string that a timer evaluates/,
    runtimes: ["firefox"],
  },
  {
    reason: "The patch has to know whether the value is a promise or an async iterable before the engine converts it.",
    docs: "A value that is converted to an `Observable`",
    member: /^Observable.(from|prototype.takeUntil)$/,
    lines: /: (getPrototypeOf|(has|get) \[Symbol\.(asyncI|i)terator\]|get constructor)$/,
    runtimes: ["chromium/thorough"],
  },
];

export const KNOWN = [...ADDED, ...PROMISES, ...STACKS, ...WRAPPERS];

/** The errors of realm/failing-app.js that a tag from another origin hides even with `crossorigin`. */
export const KNOWN_MUTED = {
  reason: "WebKit judges an error by the origin of the nearest script, and takes no notice of CORS there.",
  docs: "Script error.",
  errors: { webkit: ["a bad addEventListener", "a bad stream"] },
};
