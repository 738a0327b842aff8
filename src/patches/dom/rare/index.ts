import { IN_BROWSER } from "../../../base/probes.js";
import type { PatchDeclaration } from "../../declaration.js";
import { defaultLoads } from "../loads/index.js";
import { thoroughLoads } from "../loads/thorough.js";
import { webAudio } from "./audio.js";
import { customElements } from "./custom-elements.js";
import { cancelledAnimations, closedConnections, notifications, workerErrors } from "./operations.js";
import { playback } from "./playback.js";
import { scrolling, selection } from "./positions.js";
import { navigation, observables } from "./reactions.js";
import { mediaRecorder, mediaSource } from "./sequences.js";
import { svgImages } from "./svg.js";
import { toggles } from "./toggles.js";
import { webRtc } from "./webrtc.js";

/** Server runtimes have classes of some of these names, such as `WebSocket` and `Worker`, which follow other rules. */
const BROWSER_PATCHES = [
  svgImages,
  cancelledAnimations,
  closedConnections,
  playback,
  toggles,
  scrolling,
  selection,
  webAudio,
  mediaSource,
  mediaRecorder,
  webRtc,
  notifications,
  workerErrors,
  navigation,
  observables,
  customElements,
].map((patch) => ({ ...patch, when: () => IN_BROWSER }));

/** The patches that few pages need. Only the full script tag, the main entry and `/install` have them. */
export const RARE_PATCHES: PatchDeclaration[] = [
  {
    ...defaultLoads,
    /** @covers More ways to start a load, with `loads: "thorough"`. */
    when: (settings) => settings.loads == "thorough",
    apply: thoroughLoads,
  },
  ...BROWSER_PATCHES,
];
