import type { PatchDeclaration } from "../../declaration.js";
import { MEDIA, RESOURCE } from "./claims.js";
import { loads } from "./setters.js";

export const defaultLoads: PatchDeclaration = {
  name: "loads",
  /** @covers The events that end the load of an image, a script, a style sheet, an iframe or a media element. */
  when: (settings) => settings.loads != "thorough",
  events: [RESOURCE, MEDIA],
  owners: ["HTMLElement"],
  apply: loads,
};
