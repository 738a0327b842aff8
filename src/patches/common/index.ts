import type { PatchDeclaration } from "../declaration.js";
import { abortSignal } from "./abort-signal.js";
import { finalization } from "./constructors.js";
import { events } from "./events.js";
import { fetchBodies } from "./fetch.js";
import { timers } from "./schedulers.js";
import { streamsFrom } from "./streams-from.js";
import { streams } from "./streams.js";

/** The patches that every build has. */
export const COMMON_PATCHES: PatchDeclaration[] = [
  timers,
  events,
  abortSignal,
  {
    name: "streams",
    /** @covers The sources, sinks and transformers of streams. */
    onEngineToo: true,
    apply: streams,
  },
  streamsFrom,
  {
    name: "fetch",
    /** @covers A stream that is the body of a request or a response. */
    onEngineToo: true,
    apply: fetchBodies,
  },
  finalization,
];
