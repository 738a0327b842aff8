import { IN_WORKERD } from "../../base/probes.js";
import type { PatchDeclaration } from "../declaration.js";
import { durableObjects } from "./durable-objects.js";
import { rpc } from "./rpc.js";

/** Only builds that may run under the `workerd` condition have these, since the first two import `cloudflare:workers`. */
export const WORKERS_MODULE_PATCHES: PatchDeclaration[] = [
  rpc,
  {
    name: "durable-objects",
    /** @covers A Durable Object's `blockConcurrencyWhile` and `storage.transaction`. */
    apply: durableObjects,
  },
  // workerd would call a connection's `onmessage` in the context that opened it, on either backing.
  { name: "events", onEngineToo: true, when: () => IN_WORKERD, owners: ["WebSocket", "EventSource"] },
];
