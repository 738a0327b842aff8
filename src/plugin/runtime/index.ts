/**
 * What compiled code calls. Published libraries may hold compiled code, so exports may be added but never changed.
 *
 * In an import cycle a hoisted function can run before any module has been evaluated, this one included. So the runtime
 * consists of function declarations and of `var`s that are filled on first use.
 */
export { detach, enter, enterModule, leave, pause, resume, suspend, thrown } from "./activation.js";
export { create, named, rest, start } from "./functions.js";
export { delegate, fromAsync, iterate } from "./iterators.js";
export { dispose, fail, resources, use } from "./resources.js";
export { awaited, executor, resolution, resolvers, settle, yielded } from "./thenables.js";
