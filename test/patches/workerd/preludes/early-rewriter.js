/** Loaded before the polyfill. */
/* global HTMLRewriter */
globalThis.earlyRewriter = new HTMLRewriter().on("p", { element: (element) => void element.replace("early") });
