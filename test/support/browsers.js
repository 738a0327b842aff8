import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { ROOT } from "./bundle.js";

/** The conformance runner's code for finding and starting browsers. It is compiled here, so it needs no build. */
async function importRunnerCode() {
  const outfile = join(ROOT, ".cache", `browsers-${process.pid}.mjs`);
  const contents = ["find", "launch", "settings"].map((name) => `export * from "./${name}.ts";`).join("");
  const resolveDir = join(ROOT, "src/conformance/browsers");
  await build({ stdin: { contents, resolveDir }, outfile, bundle: true, format: "esm", platform: "node" });
  try {
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(outfile);
  }
}

export const { BROWSER_NAMES, CHROMIUM_ARGS, DEBIAN_PACKAGES, browserLauncher, findBrowser, lacksDisplay } =
  await importRunnerCode();

export const BROWSERS = process.env.BROWSERS?.split(",") ?? BROWSER_NAMES;

for (const name of BROWSERS) {
  if (!BROWSER_NAMES.includes(name))
    throw new Error(`Unknown browser "${name}" in BROWSERS; known: ${BROWSER_NAMES.join(", ")}`);
}

export const CHROMIUM_PATH = (await findBrowser("chromium"))?.executable;

/** For Playwright's `chromium.launch()`. */
export const CHROMIUM_OPTIONS = { executablePath: CHROMIUM_PATH, args: CHROMIUM_ARGS };

/** Opens `url` in a new browser, and does not wait for it to load. Returns `{ version, click(x, y), close() }`. */
export async function openInBrowser(name, url) {
  const launch = await browserLauncher(name);
  const { goto, ...tab } = await launch();
  let isClosed = false;
  goto(url).catch((error) => isClosed || console.error(`${name} did not open ${url}: ${error.message}`));
  return {
    ...tab,
    close() {
      isClosed = true;
      return tab.close();
    },
  };
}
