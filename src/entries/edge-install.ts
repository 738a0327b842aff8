/** `/install` under the `workerd` export condition. */
import { FULL_BUILD } from "../install/builds/full.js";
import { installBuild } from "../install/index.js";
import type { install as portableInstall } from "./install.js";

export { carryContext } from "../install/carry-context.js";

export const install: typeof portableInstall = (options = {}) => installBuild(FULL_BUILD, options);
