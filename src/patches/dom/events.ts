import { IN_BROWSER, isEngines } from "../../base/probes.js";
import { taskKind } from "../common/tasks.js";
import type { PatchDeclaration } from "../declaration.js";
import { guardHandlers } from "./guards.js";

/** What the `events` patch needs in a page. Other patches need not name these owners again. */
export const pageEvents: PatchDeclaration = {
  name: "events",
  onEngineToo: true,
  // A browser may fire an old `load` event from inside an unrelated call, whose context it must not get.
  events: [taskKind(["load"])],
  // A library that patched `addEventListener` before us would see the extra listeners, and act on each.
  wrapsLate: (realm) => (IN_BROWSER && isEngines(realm.addEventListener) ? guardHandlers : undefined),
  owners: [
    "Document",
    "Element",
    "HTMLElement",
    "ShadowRoot",
    "SVGElement",
    "Navigation",
    // These reflect handlers of the window.
    "HTMLBodyElement",
    "HTMLFrameSetElement",
    "SVGSVGElement",
  ],
};
