/** The main entry under the `workerd` and `edge-light` export conditions: no DOM patches and no options. */
import { findAsyncLocalStorage } from "../backings/engine.js";
import { EDGE_BUILD } from "../install/builds/edge.js";
import { DEFAULT_SETTINGS, existingNamespace, installPatches } from "../install/core.js";

export const AsyncContext =
  existingNamespace() ?? installPatches(EDGE_BUILD, DEFAULT_SETTINGS, findAsyncLocalStorage()).AsyncContext;
