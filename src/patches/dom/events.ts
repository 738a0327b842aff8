import { taskKind } from "../common/tasks.js";
import type { PatchDeclaration } from "../declaration.js";

/** What the `events` patch needs in a page, whichever other patches are in force. */
export const pageEvents: PatchDeclaration = {
  name: "events",
  onEngineToo: true,
  // A browser may fire an old `load` event from inside an unrelated call, whose context it must not get.
  events: [taskKind(["load"])],
  owners: [
    "Document",
    "Element",
    "HTMLElement",
    "ShadowRoot",
    "SVGElement",
    // These reflect handlers of the window.
    "HTMLBodyElement",
    "HTMLFrameSetElement",
    "SVGSVGElement",
  ],
};
