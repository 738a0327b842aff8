import { describeInWorkerd } from "../../support/cases-in-workerd.js";
import { INSTALL, optionsFor } from "./support.js";

for (const mode of ["order", "stacks", "compiled", "engine"]) {
  await describeInWorkerd(`the debug entry in workerd, in the mode "${mode}"`, new URL("cases.js", import.meta.url), {
    prelude: INSTALL[mode],
    flags: mode == "engine" ? ["nodejs_compat"] : [],
    esbuild: optionsFor(mode),
  });
}
