import { join } from "node:path";
import { playwrightLauncher } from "@web/test-runner-playwright";
import { BROWSERS, CHROMIUM_OPTIONS, openInBrowser } from "./test/support/browsers.js";
import { bundle, ROOT } from "./test/support/bundle.js";

/** Playwright cannot drive the system's Firefox or WebKit, so those get a new browser for each file. */
function launcher(name) {
  if (name == "chromium") return playwrightLauncher({ product: name, launchOptions: CHROMIUM_OPTIONS });
  const sessions = new Map();
  const stopSession = async (id) => {
    const browser = sessions.get(id);
    sessions.delete(id);
    await browser?.close();
    return {};
  };
  return {
    name,
    type: name,
    startSession: async (id, url) =>
      void sessions.set(id, await openInBrowser(name, url.replace("localhost", "127.0.0.1"))),
    stopSession,
    stop: () => Promise.all([...sessions.keys()].map(stopSession)),
    isActive: (id) => sessions.has(id),
    getBrowserUrl: () => "",
  };
}

/** Serves each test file, and each `*.entry.js` that a test loads into a frame or a worker, as one bundle. */
const bundleTests = {
  name: "bundle-tests",
  serve: ({ path }) => (/\.(browser\.test|entry)\.js$/.test(path) ? bundle(join(ROOT, path)) : undefined),
};

export default {
  files: "test/**/*.browser.test.js",
  browsers: BROWSERS.map(launcher),
  concurrentBrowsers: 1,
  concurrency: 1,
  plugins: [bundleTests],
  browserStartTimeout: 120_000,
  testsStartTimeout: 120_000,
  testsFinishTimeout: 600_000,
  testFramework: { config: { timeout: 60_000 } },
};
