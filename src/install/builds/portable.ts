import { hostPromises } from "../../patches/common/host-promises.js";
import type { PatchDeclaration } from "../../patches/declaration.js";
import { RARE_PATCHES } from "../../patches/dom/rare/index.js";
import { rpcCallbacks } from "../../patches/workerd/rpc-callbacks.js";
import { popups } from "../popups.js";
import { TAG_BUILD } from "./tag.js";

/**
 * The main entry and `/install` outside the `workerd` condition. No spelling of an import of `cloudflare:workers` suits
 * every bundler, so the two patches that need it are only names here, which `disable` still accepts.
 */
export const PORTABLE_BUILD: PatchDeclaration[] = [
  ...TAG_BUILD,
  popups,
  ...RARE_PATCHES,
  hostPromises,
  rpcCallbacks,
  { name: "rpc" },
  { name: "durable-objects" },
];
