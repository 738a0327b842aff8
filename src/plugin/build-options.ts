/** Supplies the module src/install/build-options.ts, through which the plugin's options reach the polyfill. */
import { OWN_FILES, slashes } from "./files.js";
import type { Settings } from "./options.js";
import { Editor } from "./transform/editor.js";

export const BUILD_OPTIONS = new RegExp(`${OWN_FILES}build-options\\.(c?js)(?:\\?|$)`);

export function supplyBuildOptions(code: string, path: string, { tracker }: Settings): Editor | undefined {
  const extension = BUILD_OPTIONS.exec(slashes(path))?.[1];
  if (!extension || tracker) return;
  const editor = new Editor(code);
  editor.text.overwrite(0, code.length, `${extension == "js" ? "export const " : "exports."}tracker = ${tracker};\n`);
  return editor;
}
