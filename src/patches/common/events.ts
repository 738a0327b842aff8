/**
 * A listener needs no help on a synchronous dispatch or on an event from the user: the right context is current.
 * So only listeners of the types in `watchedTypes` are wrapped.
 */
import { EMPTY, runInMapping } from "../../base/mapping.js";
import { IN_WORKERD } from "../../base/intrinsics.js";
import { type Patch, patchAccessors, patchMethods, type Trap } from "../../base/patch.js";
import { interfaceOf } from "../../base/realm.js";
import { type Binder, patchHandler, patchListeners } from "./listeners.js";
import { mappingOfEvent, watchedTypes } from "./tasks.js";

const byDispatch: Binder = () => mappingOfEvent;

/** `owners` names the interfaces, besides the global object, that have `on…` handlers of the watched types. */
export const eventsOn =
  (owners: readonly string[]): Patch =>
  (realm) => {
    patchListeners(realm, (type) => watchedTypes[type], byDispatch);
    for (const owner of [realm, ...owners.map((name) => interfaceOf(realm, name)?.prototype)]) {
      if (owner) for (const type in watchedTypes) patchHandler(owner, "on" + type, byDispatch);
    }

    // workerd delivers a message from a microtask of the call that posted it or opened the port, to a bare `onmessage`.
    if (IN_WORKERD) {
      const inEmptyMapping: Trap = (native, self, args) => runInMapping(EMPTY, native, self, args);
      patchMethods(realm, { MessagePort: ["postMessage", "start"] }, inEmptyMapping);
      patchAccessors(realm, { MessagePort: ["onmessage"] }, "set", inEmptyMapping);
    }
  };

export const COMMON_HANDLER_OWNERS = ["WorkerGlobalScope", "MessagePort", "BroadcastChannel", "AbortSignal"];
