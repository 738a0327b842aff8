import type { PatchDeclaration } from "../declaration.js";
import { durableObjects } from "./durable-objects.js";
import { rpc } from "./rpc.js";

/** The patches that import `cloudflare:workers`. Only builds that may run under the `workerd` condition have them. */
export const WORKERS_MODULE_PATCHES: PatchDeclaration[] = [
  rpc,
  {
    name: "durable-objects",
    /** @covers A Durable Object's `blockConcurrencyWhile` and `storage.transaction`. */
    apply: durableObjects,
  },
];
