/** Changes properties of a realm, and remembers how to put them back. */
import { append, bare, deleteProperty, getOwnPropertyDescriptor, tryDefineProperty } from "./intrinsics.js";

export type Undo = (() => void)[];

let undo: Undo;

export function onUninstall(step: () => void): void {
  append(undo, step);
}

export function revert(steps: Undo): void {
  for (; steps.length; steps.length--) steps[steps.length - 1]!();
}

/** Runs `change` whole or not at all. Returns the steps that take it back. */
export function transaction(change: () => void): Undo {
  const outer = undo;
  const steps = (undo = []);
  try {
    change();
    return steps;
  } catch (cause) {
    revert(steps);
    throw new TypeError("async-context-polyfill was not installed: " + (cause as Error).message, { cause });
  } finally {
    undo = outer;
  }
}

/** For an interface with no global name: lets a patch go on later, when the first instance is handed out. */
export function deferPatching(): (change: () => void) => void {
  const steps = undo;
  return (change) => {
    try {
      const added = steps.length && transaction(change);
      if (added) append(steps, () => revert(added));
    } catch {
      // The page has frozen it by now, and the call that we are beneath must not fail for that.
    }
  };
}

export function redefine(owner: object, key: PropertyKey, descriptor: PropertyDescriptor): void {
  const original = getOwnPropertyDescriptor(owner, key);
  if (!tryDefineProperty(owner, key, bare(descriptor))) {
    throw new TypeError(`it cannot patch a frozen built-in, "${String(key)}"; load it first`);
  }
  const ours = bare(getOwnPropertyDescriptor(owner, key)!);
  onUninstall(() => {
    const now = bare({ ...getOwnPropertyDescriptor(owner, key) });
    // Another library has put its own wrapper on top. That stays, and our stand-in beneath it only forwards from now on.
    if (now.value !== ours.value || now.get !== ours.get || now.set !== ours.set) return;
    if (original) tryDefineProperty(owner, key, bare(original));
    else deleteProperty(owner, key);
  });
}
