import plugin from "async-context-polyfill/plugin";

/** esbuild's options for each way to follow an `await`. */
export const optionsFor = (mode) => ({
  define: { MODE: JSON.stringify(mode) },
  plugins: mode == "compiled" ? [plugin.esbuild({ include: ["**/debug/cases.js"] })] : [],
});

/** The first line of a bundle, for a mode that needs an option. */
export const INSTALL = { stacks: `import "./test/libraries/debug/install-stacks.js";` };
