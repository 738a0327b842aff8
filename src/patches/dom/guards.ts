/**
 * Lets an `on…` property keep the page's own function, so that stack traces and long animation frames name it. A *guard*
 * listens ahead of the handler, and has it wrapped when an event needs another context than the current one.
 */
import { bare, getPrototypeOf, SideTable } from "../../base/intrinsics.js";
import { onUninstall } from "../../base/transaction.js";
import type { WrapsLate } from "../common/handlers.js";
import { entry, needsWrapper } from "../common/listeners.js";
import { addListener, mappingOfEvent, removeListener, typeOf } from "../common/tasks.js";

type ByType = Record<string, ((target: object) => void) | undefined>;

/** The functions that wrap a target's handler, by the owner of the property and by the type of its event. */
const wrappings = new SideTable<ByType>();

/** An earlier listener may replace the handler after its guard has run, so these targets' handlers are wrapped at once. */
const hasNeededWrapper = new SideTable<true>();

export function guard(this: object, event: Event): void {
  if (needsWrapper(mappingOfEvent(event))) wrapHandlerOf(this, typeOf(event)!);
}

function wrapHandlerOf(target: object, type: string): void {
  hasNeededWrapper.set(target, true);
  for (let owner: object | null = target; owner; owner = getPrototypeOf(owner)) {
    wrappings.get(owner)?.[type]?.(target);
  }
}

export const guardHandlers: WrapsLate = (owner, type, wrapHandler) => {
  entry(wrappings, owner, () => bare<ByType>({}))[type] = wrapHandler;
  onUninstall(() => wrappings.set(owner, undefined));
  // A body's handler may be the window's. The window's `onerror` often dates from before the install, ahead of any guard.
  if (owner === globalThis ? type == "error" : "onhashchange" in owner) return;
  return (target, isHandler) => {
    // A guard must not outstay its handler: a listener on an upload, for one, forces a CORS preflight.
    (isHandler ? addListener : removeListener)(target ?? owner, type, guard, true);
    return !hasNeededWrapper.get(target);
  };
};
