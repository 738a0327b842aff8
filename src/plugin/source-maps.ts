import type { SourceMapInput } from "@jridgewell/remapping";
import { dependencyOfUnplugin } from "./peers.js";
import type { Editor } from "./transform/editor.js";

/** Every word gets a mapping of its own, so that a column in a stack trace is right. */
const hires = "boundary";

export interface Output {
  code: string;
  map: ReturnType<Editor["text"]["generateMap"]>;
}

export function outputOf({ text }: Editor, source: string): Output {
  return { code: text.toString(), map: text.generateMap({ source, hires, includeContent: true }) };
}

/** For code that an earlier step has made: the map leads through `earlier` to that step's sources. */
export function outputAfter(earlier: object, { text }: Editor): Output {
  const remapping = dependencyOfUnplugin("@jridgewell/remapping");
  const maps = [text.generateMap({ source: "earlier", hires }), earlier] as SourceMapInput[];
  const map = { ...remapping(maps, () => null), file: (earlier as { file?: string }).file };
  return { code: text.toString(), map: map as object as Output["map"] };
}
