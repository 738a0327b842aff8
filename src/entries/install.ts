import type { Installation } from "../base/registry.js";
import { PORTABLE_BUILD } from "../install/builds/portable.js";
import { installBuild } from "../install/index.js";
import type { InstallOptions } from "../install/options.js";

export { carryContext } from "../install/carry-context.js";
export type { Backing, Installation } from "../base/registry.js";
export type { InstallOptions } from "../install/options.js";
export type { PatchName } from "../install/patch-names.js";

/** Installs `AsyncContext` as a global, or joins the installation that an earlier copy of the package made. */
export function install(options: InstallOptions = {}): Installation {
  return installBuild(PORTABLE_BUILD, options);
}
