/**
 * A listener needs no help on a synchronous dispatch or on an event from the user, because the right context is current.
 * So a listener is wrapped only if one of the patches in force declares its type.
 */
import { EMPTY, runInMapping } from "../../base/mapping.js";
import { bare } from "../../base/intrinsics.js";
import { patchAccessors, patchMethods, type Trap } from "../../base/patch.js";
import { IN_WORKERD } from "../../base/probes.js";
import { interfaceOf, type Realm } from "../../base/realm.js";
import type { PatchDeclaration, Plan } from "../declaration.js";
import { patchHandler } from "./handlers.js";
import { type Binder, patchListeners } from "./listeners.js";
import { EMPTY_TYPES, mappingOfEvent, type TaskKind } from "./tasks.js";

const byDispatch: Binder = () => mappingOfEvent;

function patchDeclaredEvents(realm: Realm, { patches }: Plan): void {
  const types: TaskKind = Object.assign(bare({}), ...patches.flatMap(({ events = [] }) => events));
  const names = patches.flatMap(({ owners = [] }) => owners);

  const wrapsLate = patches.find((patch) => patch.wrapsLate)?.wrapsLate?.(realm);

  patchListeners(realm, (type) => type in types, byDispatch, wrapsLate);
  for (const owner of new Set([realm, ...names.map((name) => interfaceOf(realm, name)?.prototype)])) {
    if (owner) for (const type in types) patchHandler(owner, type, byDispatch, wrapsLate);
  }

  // workerd delivers a message from a microtask of the call that posted it or opened the port, to a bare `onmessage`.
  if (IN_WORKERD) {
    const inEmptyMapping: Trap = (native, self, args) => runInMapping(EMPTY, native, self, args);
    patchMethods(realm, { MessagePort: ["postMessage", "start"] }, inEmptyMapping);
    patchAccessors(realm, { MessagePort: ["onmessage"] }, "set", inEmptyMapping);
  }
}

export const events: PatchDeclaration = {
  name: "events",
  /** @covers Listeners and `on…` handlers. Every patch that covers an event needs this one. */
  onEngineToo: true,
  when: ({ listeners }) => listeners == "dispatch",
  events: [EMPTY_TYPES],
  owners: ["WorkerGlobalScope", "MessagePort", "BroadcastChannel"],
  apply: patchDeclaredEvents,
};
