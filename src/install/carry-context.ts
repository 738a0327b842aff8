import { apply, bare, construct, isFunction, NativeProxy } from "../base/intrinsics.js";
import { existingNamespace } from "./core.js";
import { refuse } from "./options.js";

/** Goes through the global, so that it works on a native `AsyncContext` and on another copy's installation. */
function bindFunctions(args: unknown[]): unknown[] {
  const Snapshot = existingNamespace()?.Snapshot;
  for (let index = 0; Snapshot && index < args.length; index++) {
    const argument = args[index];
    if (isFunction(argument)) args[index] = Snapshot.wrap(argument);
  }
  return args;
}

/**
 * Wraps a host's function that takes callbacks, such as QuickJS's `os.setTimeout` or `chrome.storage.local.get`. Each
 * function among the arguments of a call then runs in the context of that call. The original is not changed.
 */
export function carryContext<HostFunction extends ((...args: never) => unknown) | (new (...args: never) => unknown)>(
  hostFunction: HostFunction,
): HostFunction {
  if (!isFunction(hostFunction)) refuse("carryContext needs a function, as in carryContext(os.setTimeout)");
  return new NativeProxy(
    hostFunction,
    bare<ProxyHandler<HostFunction>>({
      apply: (target, self, args) => apply(target, self, bindFunctions(args)) as unknown,
      construct: (target, args, newTarget) => construct(target, bindFunctions(args), newTarget) as object,
    }),
  );
}
