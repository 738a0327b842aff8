import { WORKERS_MODULE_PATCHES } from "../../patches/workerd/index.js";
import { PORTABLE_BUILD } from "./portable.js";

/** `async-context.full.min.js`, and `/install` under the `workerd` export condition. */
export const FULL_BUILD = [...PORTABLE_BUILD, ...WORKERS_MODULE_PATCHES];
