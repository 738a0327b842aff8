// eslint-disable-next-line no-restricted-imports -- the proposal has no way to ask for the empty context
import { registrationOf } from "../base/registry.js";
import { AsyncContext } from "../entries/index.js";

/**
 * A snapshot in which no variable has a value.
 *
 * The proposal evaluates a module in the empty context, so on a native `AsyncContext` a snapshot taken at load is
 * enough. A `require`, or a lazy import that a bundler has inlined, can evaluate this module inside a `run`. The
 * polyfill is therefore asked directly, or the snapshot would hand that task's values to every later caller.
 */
export const emptyContext: AsyncContext.Snapshot = /* @__PURE__ */ (() => {
  const capture = () => new AsyncContext.Snapshot();
  const store = registrationOf(globalThis)?.store;
  return store?.snapshot().length ? (store.run([], capture, undefined, []) as AsyncContext.Snapshot) : capture();
})();
