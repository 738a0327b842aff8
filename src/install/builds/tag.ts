import { PAGE_PATCHES } from "../../patches/dom/index.js";
import { frames } from "../realms.js";
import { SHARED_PATCHES } from "./shared.js";

/** `async-context.min.js` */
export const TAG_BUILD = [...SHARED_PATCHES, ...PAGE_PATCHES, frames];
