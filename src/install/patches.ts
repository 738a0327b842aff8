import { abortSignal } from "../hosts/abort-signal.js";
import { callbacks } from "../hosts/callbacks.js";
import { finalization, observers } from "../hosts/constructors.js";
import { events } from "../hosts/events.js";
import { frames } from "../hosts/frames.js";
import { htmlRewriter } from "../hosts/html-rewriter.js";
import { indexedDB } from "../hosts/indexeddb.js";
import { loads } from "../hosts/loads.js";
import type { Realm } from "../hosts/patch.js";
import { fileReader, fullscreen, xhr } from "../hosts/requests.js";
import { schedulers } from "../hosts/schedulers.js";
import { fetchBodies, streams } from "../hosts/streams.js";
import { zone } from "../hosts/zone.js";
import { awaitHook } from "../promise/await.js";
import { promise } from "../promise/then.js";

/** The patches that an engine's `AsyncLocalStorage` needs too, because its rule is not the proposal's. */
export const ENGINE_PATCHES = {
  events,
  "abort-signal": abortSignal,
  streams,
  fetch: fetchBodies,
  observers,
  finalization,
};

/** Every patch by its public name, in the order of installation. */
export const PATCHES = {
  promise(realm: Realm): void {
    promise(realm);
    zone(realm);
  },
  await: awaitHook,
  schedulers,
  callbacks,
  ...ENGINE_PATCHES,
  xhr,
  "file-reader": fileReader,
  indexeddb: indexedDB,
  loads,
  fullscreen,
  "html-rewriter": htmlRewriter,
  frames,
};
