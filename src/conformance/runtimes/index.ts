import { BROWSER_NAMES, type BrowserName } from "../browsers/find.js";
import { browserLauncher } from "../browsers/launch.js";
import { SetupError } from "../errors.js";
import { pageOf } from "../job.js";
import { type ProcessName, processStarter } from "./process.js";
import type { Runtime, Start } from "./runtime.js";
import { workerdStarter } from "./workerd.js";

export const ENGINES = [...BROWSER_NAMES, "workerd", "node", "deno", "bun", "edge-runtime"];

export function checkRuntimeName(name: string): void {
  if (!ENGINES.includes(name) && !/^workerd(\+(\w+|\d{4}-\d\d-\d\d))+$/.test(name))
    throw new SetupError(`Unknown runtime "${name}"; known: ${ENGINES.join(", ")}, workerd+FLAG, workerd+YYYY-MM-DD.`);
}

async function browserStarter(name: BrowserName): Promise<Start> {
  const launch = await browserLauncher(name);
  return async () => {
    const tab = await launch();
    return { ...tab, open: (job) => tab.goto(pageOf(job)) };
  };
}

/** Finds a runtime on this machine, or says how to install it. */
export async function findRuntime(name: string): Promise<Runtime> {
  const [engine = name, ...settings] = name.split("+");
  const browser = BROWSER_NAMES.find((known) => known == engine);
  const start = browser
    ? await browserStarter(browser)
    : engine == "workerd"
      ? await workerdStarter(settings)
      : processStarter(engine as ProcessName);
  return { name, engine, isBrowser: !!browser, start };
}
