import type { PatchDeclaration } from "../../declaration.js";
import { defaultLoads } from "../loads/index.js";
import { thoroughLoads } from "../loads/thorough.js";

/** The patches that few pages need. Only the full script tag and `/install` have them. */
export const RARE_PATCHES: PatchDeclaration[] = [
  {
    ...defaultLoads,
    /** @covers More ways to start a load, with `loads: "thorough"`. */
    when: (settings) => settings.loads == "thorough",
    apply: thoroughLoads,
  },
];
