import { minifySync } from "rolldown/utils";

/** Properties keep their names: some are the host's, and others are shared with other copies of the package. */
export const minify = () => ({
  name: "minify",
  renderChunk: (code) => minifySync("script.js", code, { compress: { target: "es2022" }, sourcemap: true }),
});
