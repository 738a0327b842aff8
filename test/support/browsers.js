import { openDriverless } from "./driverless.js";
import runner from "./runner-code.js";
import { sleep } from "./sleep.js";

export const { BROWSER_NAMES, DEBIAN_PACKAGES, findBrowser, lacksDisplay } = runner;

export const BROWSERS = process.env.BROWSERS?.split(",") ?? BROWSER_NAMES;

for (const name of BROWSERS) {
  if (!BROWSER_NAMES.includes(name))
    throw new Error(`Unknown browser "${name}" in BROWSERS; known: ${BROWSER_NAMES.join(", ")}`);
}

/** Where a large suite is repeated with an option that is not the default. `npm test -- --every-browser` widens it. */
export const BROWSERS_FOR_OPTIONS = process.env.EVERY_BROWSER ? BROWSERS : BROWSERS.slice(0, 1);

const PATIENCE_MS = 120_000;

/** Each driver has its own way with values and errors, so both cross as JSON text. */
async function evaluateIn(tab, fn, args) {
  const text = await tab.evaluate(`(async () => {
    try {
      return JSON.stringify({ value: await (${fn})(...${JSON.stringify(args)}) });
    } catch (error) {
      return JSON.stringify({ error: error + "\\n" + error?.stack });
    }
  })()`);
  const { value, error } = JSON.parse(text);
  if (error) throw new Error(`In the page: ${error}`);
  return value;
}

/**
 * Starts a browser with one tab, and loads `url` in it if one is given. The caller closes it.
 *
 * With `driver: false` nothing is attached, so it does not wait for the page, and the result is only
 * `{ version, exited, close() }`.
 */
export async function openBrowser(name, url, { driver = true } = {}) {
  if (!driver) return openDriverless(name, url);
  const launch = await runner.browserLauncher(
    name,
    name == "chromium" ? (await import("playwright")).chromium : undefined,
  );
  const tab = await launch();
  const evaluate = (fn, ...args) => evaluateIn(tab, fn, args);

  const [errors, messages] = [[], []];
  tab.page?.on("pageerror", (error) => errors.push(error.message));
  tab.page?.on("console", (message) => messages.push({ type: message.type(), text: message.text() }));
  function heard(list) {
    if (!tab.page) throw new Error("WebKitGTK's driver tells of no errors or console messages. Listen in the page.");
    return list;
  }

  async function waitFor(fn, ...args) {
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(20)) {
      const value = await evaluate(fn, ...args);
      if (value) return value;
    }
    throw new Error(`In ${name}, this did not come true in ${PATIENCE_MS / 1000} s: ${fn}`);
  }

  async function goto(url) {
    if (tab.page) return void (await tab.page.goto(url, { timeout: PATIENCE_MS }));
    // WebKitGTK's driver does not wait, and refuses a script that meets the change of documents.
    await tab.evaluate("void (document.isLeft = true)");
    await tab.goto(url);
    const hasLoaded = () => !document.isLeft && document.readyState == "complete";
    await waitFor(hasLoaded).catch(() => waitFor(hasLoaded));
  }

  const browser = {
    version: tab.version,
    /** Waits for the `load` event. */
    goto,
    /** Only starts to load, for a page that reports to its server. */
    navigate: tab.goto,
    /** Runs `fn`'s source in the page. Its arguments and its awaited result cross as JSON. */
    evaluate,
    /** Evaluates `fn` until its result is truthy, and gives that. */
    waitFor,
    /** A real click, on the middle of the element that a selector finds, or at `x, y`. */
    async click(...target) {
      const middleOf = (selector) => {
        const element = document.querySelector(selector);
        element.scrollIntoView({ block: "nearest" });
        const { x, y, width, height } = element.getBoundingClientRect();
        return [x + width / 2, y + height / 2].map(Math.floor);
      };
      await tab.click(...(typeof target[0] == "string" ? await evaluate(middleOf, target[0]) : target));
    },
    /** WebKit can only be urged to, so there it may take several calls. */
    gc: () => evaluate(runner.garbageCollect),
    /** The messages of uncaught errors and rejections so far. */
    errors: () => heard(errors),
    /** The console's `{ type, text }` so far. */
    messages: () => heard(messages),
    /** In Chromium, Playwright's page, for locators, keys and the like. */
    page: tab.page,
    close: tab.close,
  };
  try {
    if (url) await goto(url);
  } catch (error) {
    await tab.close();
    throw error;
  }
  return browser;
}
