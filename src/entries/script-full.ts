/** `async-context.full.min.js` */
import { FULL_BUILD } from "../install/builds/full.js";
import { installFromTag } from "../install/tag.js";

installFromTag(FULL_BUILD);
