/** `async-context.min.js` */
import { TAG_BUILD } from "../install/builds/tag.js";
import { installFromTag } from "../install/tag.js";

installFromTag(TAG_BUILD);
