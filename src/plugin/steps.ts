import { supplyBuildOptions } from "./build-options.js";
import { matcherOf } from "./filter.js";
import type { Settings } from "./options.js";
import { outputAfter, outputOf } from "./source-maps.js";
import type { Editor } from "./transform/editor.js";
import { transform } from "./transform/index.js";

export interface Input {
  code: string;
  path: string;
  /** The path with its query. */
  id: string;
  /** The specifier of the runtime, if not its name. */
  runtime?: string;
  /** Gives the map of the step that made `code`. Called only for a file that changes. */
  earlierMap(): object | undefined;
}

export interface Compiled {
  code: string;
  map: object;
  optionalImports: string[];
}

/** All that the plugin does to a file, for the bundlers that hand it over once. Gives nothing if it stays as it is. */
export function compilerOf(settings: Settings): (input: Input) => Compiled | undefined {
  const isSelected = matcherOf(settings);
  return ({ code, path, id, runtime, earlierMap }) => {
    let compiled: Compiled | undefined;
    function apply(editor: Editor | undefined): void {
      if (!editor) return;
      const map = compiled ? compiled.map : earlierMap();
      const output = map ? outputAfter(map, editor) : outputOf(editor, path);
      compiled = { ...output, optionalImports: editor.optionalImports };
      code = output.code;
    }
    apply(supplyBuildOptions(code, path, settings));
    if (isSelected(id)) apply(transform(code, path, settings, runtime));
    return compiled;
  };
}
