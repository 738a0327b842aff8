import { bundle } from "../../support/bundle.js";

const ALIASES = { 18: { react: "react-18", "react-dom": "react-dom-18" }, 19: {} };

export const bundleReact = (entry, { version = 19, mode = "production", ...options } = {}) =>
  bundle(entry, { alias: ALIASES[version], define: { "process.env.NODE_ENV": JSON.stringify(mode) }, ...options });

/** A page that keeps its console's warnings and errors in `complaints`, since not every driver reports them. */
export const pageOf = (script, before = "") => `<!doctype html><body><script>
  complaints = [];
  console.warn = console.error = (...args) => complaints.push(args.join(" "));
  onerror = (message) => void complaints.push(message);
  </script>${before}<script type="module" src="${script}"></script>`;
