import { hostPromises } from "../../patches/common/host-promises.js";
import { WORKERS_MODULE_PATCHES } from "../../patches/workerd/index.js";
import { rpcCallbacks } from "../../patches/workerd/rpc-callbacks.js";
import { SHARED_PATCHES } from "./shared.js";

/** The main entry under the `workerd` and `edge-light` export conditions. */
export const EDGE_BUILD = [...SHARED_PATCHES, hostPromises, rpcCallbacks, ...WORKERS_MODULE_PATCHES];
