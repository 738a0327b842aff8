/** The main entry under the `workerd` and `edge-light` export conditions: no DOM patches and no options. */
import { findAsyncLocalStorage } from "./backings/engine.js";
import { abortSignal } from "./hosts/abort-signal.js";
import { finalization } from "./hosts/constructors.js";
import { events } from "./hosts/events.js";
import { htmlRewriter } from "./hosts/html-rewriter.js";
import { schedulers } from "./hosts/schedulers.js";
import { fetchBodies, streams } from "./hosts/streams.js";
import { DEFAULT_SETTINGS, existingNamespace, installPlan } from "./install/core.js";
import { awaitHook } from "./promise/await.js";
import { promise } from "./promise/then.js";

const Storage = findAsyncLocalStorage();

export const AsyncContext =
  existingNamespace() ??
  installPlan({
    patches_: [
      ...(Storage ? [] : [promise, awaitHook, schedulers, htmlRewriter]),
      events,
      abortSignal,
      streams,
      fetchBodies,
      finalization,
    ],
    Storage_: Storage,
    awaitDepth_: DEFAULT_SETTINGS.awaitDepth,
    settings_: DEFAULT_SETTINGS,
  }).AsyncContext;
