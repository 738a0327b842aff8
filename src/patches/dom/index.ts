import { observers } from "../common/constructors.js";
import { eventsByRegistration } from "../common/registration.js";
import { pageSchedulers } from "../common/schedulers.js";
import type { PatchDeclaration } from "../declaration.js";
import { blockingCalls } from "./blocking.js";
import { callbacks } from "./callbacks.js";
import { pageEvents } from "./events.js";
import { indexedDB } from "./indexeddb.js";
import { defaultLoads } from "./loads/index.js";
import { animations, connections, fullscreen, offlineAudio } from "./operations.js";
import { fileReader, xhr } from "./transfers.js";
import { zone } from "./zone.js";

/** The patches that every build but the edge one has. */
export const PAGE_PATCHES: PatchDeclaration[] = [
  zone,
  pageSchedulers,
  callbacks,
  pageEvents,
  eventsByRegistration,
  observers,
  blockingCalls,
  xhr,
  fileReader,
  indexedDB,
  defaultLoads,
  fullscreen,
  animations,
  offlineAudio,
  connections,
];
