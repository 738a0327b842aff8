import type { Registration } from "../../base/registry.js";
import { watchGlobals } from "./checks.js";
import { watchDroppedStacks } from "./dropped-stacks.js";
import { DEPTH_REMEDY, depthCause, explainerOf, isLost } from "./explainer.js";
import { followCallbacks, followEvents, followNativeAwaits, promisePrototype, wrapMethod } from "./hops.js";
import { checkLoadOrder } from "./load-order.js";
import { Recorder } from "./recorder.js";
import type { Run } from "./runs.js";
import { followJobs } from "./shadow.js";
import { HIDES_AWAIT_SITES, siteIn } from "./stack.js";
import { warn } from "./warnings.js";

/** How many lines of a `run`'s stack are kept. */
const RUN_DEPTH = 10;

interface Settings {
  awaitDepth?: number;
  disable?: string[];
  preserve?: string;
}

/** How this installation follows a native `await`. */
function modeOf({ backing, settings }: Registration): keyof typeof BLIND_SPOTS {
  const { disable = [], preserve } = settings as Settings;
  if (backing == "engine") return "engine";
  if (disable.includes("await") || disable.includes("promise")) return "off";
  if (preserve == "stacks") return "stacks";
  return Object.getOwnPropertyDescriptor(promisePrototype, "constructor")?.get ? "order" : "off";
}

const BLIND_SPOTS = {
  order: HIDES_AWAIT_SITES
    ? ["In this browser, an await shows its call site only where the plugin has compiled it."]
    : [],
  stacks: ['With preserve: "stacks", an await shows its call site only where the plugin has compiled it.'],
  off: ["The tracker is off, so an await that the plugin has not compiled loses its context, and cannot be seen."],
  engine: [
    "The engine's AsyncLocalStorage carries the context here, so awaits and the steps before them cannot be seen.",
  ],
};

/** Turns the recording on, and returns the function that explains a read. */
export function startDebugging(installation: Registration): ReturnType<typeof explainerOf> {
  const { store, AsyncContext, settings } = installation;
  const { awaitDepth = 0 } = settings as Settings;
  const mode = modeOf(installation);
  const variables = AsyncContext.Variable.prototype as object;
  const { get } = AsyncContext.Variable.prototype;

  const recorder = new Recorder(store);
  recorder.onCallback = checkLoadOrder(store);
  if (mode == "order" || mode == "stacks") followJobs(awaitDepth, store.nativeThen!);
  if (mode == "order") followNativeAwaits(recorder, watchDroppedStacks());
  followCallbacks(installation, recorder);
  followEvents(installation, recorder);

  const checkGlobals = watchGlobals((call) => {
    const before = recorder.snapshots;
    call();
    return recorder.snapshots > before;
  });

  wrapMethod(
    installation,
    variables,
    "run",
    (original, variable, args, stack) => {
      checkGlobals(siteIn(stack));
      const caller = recorder.trail();
      const run: Run = { stack, trailLength: caller.length };
      recorder.starting = { variable, run, caller };
      try {
        return Reflect.apply(original, variable, args);
      } finally {
        recorder.starting = undefined;
        run.endedAt = Date.now();
      }
    },
    { depth: RUN_DEPTH },
  );

  wrapMethod(
    installation,
    variables,
    "get",
    (original, variable, args, stack) => {
      if (isLost(recorder.trail(), variable)) warn("depth-limit", depthCause(awaitDepth), DEPTH_REMEDY, siteIn(stack));
      return Reflect.apply(original, variable, args);
    },
    { when: () => !!recorder.trail().lost },
  );

  return explainerOf(recorder, (variable) => get.call(variable), awaitDepth, BLIND_SPOTS[mode]);
}
