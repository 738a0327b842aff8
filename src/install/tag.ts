import { capture } from "../base/realm.js";
import { registrationOf } from "../base/registry.js";
import type { Build } from "./core.js";
import { installBuild } from "./index.js";

/** The `data-async-context-…` attributes. The prefix keeps them apart from those that frameworks and proxies add. */
function optionsOf(tag: HTMLScriptElement | undefined): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [key, value = ""] of Object.entries(tag?.dataset ?? {})) {
    const name = key.replace(/^asyncContext(.)/, (_, initial: string) => initial.toLowerCase());
    if (name != key) {
      options[name] =
        name == "disable" ? (value.match(/[^\s,]+/g) ?? []) : name == "awaitDepth" ? value && +value : value;
    }
  }
  return options;
}

/** The browser hides every error that passes through a script of another origin, unless it was fetched with CORS. */
const mutesErrors = (tag: HTMLScriptElement): boolean =>
  tag.crossOrigin === null && tag.src.startsWith("http") && !tag.src.startsWith(origin + "/");

/** Installs with the options of the script tag that is running, if there is one. */
export function installFromTag(build: Build): void {
  const tag = capture<HTMLScriptElement>("Document", "currentScript")(globalThis.document);
  const earlier = registrationOf(globalThis);
  installBuild(build, optionsOf(tag));
  // Only the copy that patches is on the page's calls.
  if (tag && mutesErrors(tag) && !earlier && registrationOf(globalThis)) {
    console.warn('async-context-polyfill: add crossorigin="anonymous" to its script tag, or errors are hidden');
  }
}
