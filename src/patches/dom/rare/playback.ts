/**
 * Playing, pausing and seeking a media element, and changing its volume or rate.
 *
 * https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#asynccontext-propagation
 */
import { EMPTY, type Mapping } from "../../../base/mapping.js";
import { apply, SideTable } from "../../../base/intrinsics.js";
import { afterCall, type Patch, patchAccessors, patchMethods, type Trap } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { taskKind } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";
import { answerEvents, doubtEvents, expectEvent, expectsOnChange, SOON, takeExpected } from "./expectations.js";

const member = (key: string) => capture<unknown>("HTMLMediaElement", key);
const isPaused = member("paused");
const isSeeking = member("seeking");
const hasEnded = member("ended");

const isFollowed = new SideTable<true>();

/** The `play` and `seeking` events each open a phase, whose later events get the same context. */
function followPhases(media: object): void {
  if (isFollowed.get(media)) return;
  isFollowed.set(media, true);
  let player: Mapping | undefined;
  let seeker: Mapping | undefined;

  answerEvents(media, "play", (event) => (player = takeExpected(media, "play", event)));
  answerEvents(media, "playing", () => player);
  answerEvents(media, "waiting", () => player);
  answerEvents(media, "timeupdate", () => seeker ?? player);
  answerEvents(media, "pause", (event) => {
    const pauser = takeExpected(media, "pause", event);
    if (!pauser && hasEnded(media)) return player;
    player = undefined;
    return pauser;
  });
  answerEvents(media, "ended", () => {
    const mapping = player;
    player = undefined;
    return mapping;
  });
  answerEvents(media, "seeking", (event) => (seeker = takeExpected(media, "seeking", event) ?? EMPTY));
  answerEvents(media, "seeked", () => {
    const mapping = seeker;
    seeker = undefined;
    return mapping;
  });
  answerEvents(media, "emptied", () => (player = seeker = undefined));
}

const turns =
  (type: string): Trap =>
  (native, media, args) => {
    const wasPaused = isPaused(media);
    const result: unknown = apply(native, media, args);
    if (isPaused(media) !== wasPaused) {
      followPhases(media);
      expectEvent(media, type, { lifetime: SOON });
    }
    return result;
  };

const seeks = afterCall((_, media: object) => {
  if (!isSeeking(media)) return;
  followPhases(media);
  expectEvent(media, "seeking", { lifetime: SOON });
});

/**
 * A trap for the setters of a pair of members that share an event. If the pair is not as we last saw it, someone else
 * has changed it, and the next event may be theirs.
 */
function adjusts(type: string, keys: [string, string], initial: string): Trap {
  const [first, second] = [member(keys[0]), member(keys[1])];
  const stateOf = (media: object): string => `${first(media)} ${second(media)}`;
  const expects = expectsOnChange(type, stateOf, SOON);
  const lastSeen = new SideTable<string>();

  function compare(media: object): void {
    if (stateOf(media) != (lastSeen.get(media) ?? initial)) doubtEvents(media, type);
    lastSeen.set(media, stateOf(media));
  }

  return (native, media, args) => {
    if (first(media) === undefined) return apply(native, media, args);
    answerEvents(media, type, (event) => (compare(media), takeExpected(media, type, event)));
    compare(media);
    expects(native, media, args);
    lastSeen.set(media, stateOf(media));
  };
}

const VOLUME: [string, string] = ["volume", "muted"];
const RATE: [string, string] = ["playbackRate", "defaultPlaybackRate"];
const adjustsVolume = adjusts("volumechange", VOLUME, "1 false");
const adjustsRate = adjusts("ratechange", RATE, "1 1");

const patchPlayback: Patch = (realm) => {
  patchMethods(realm, { HTMLMediaElement: ["play"] }, turns("play"));
  patchMethods(realm, { HTMLMediaElement: ["pause"] }, turns("pause"));
  patchMethods(realm, { HTMLMediaElement: ["fastSeek"] }, seeks);
  patchAccessors(realm, { HTMLMediaElement: ["currentTime"] }, "set", seeks);
  patchAccessors(realm, { HTMLMediaElement: VOLUME }, "set", adjustsVolume);
  patchAccessors(realm, { HTMLMediaElement: RATE }, "set", adjustsRate);
};

export const playback: PatchDeclaration = {
  name: "playback",
  /** @covers The events of playing, pausing and seeking a media element, and of changing its volume or rate. */
  events: [
    taskKind(["play", "playing", "waiting", "timeupdate", "pause", "ended"]),
    taskKind(["seeking", "seeked", "volumechange", "ratechange"]),
  ],
  owners: ["HTMLElement"],
  apply: patchPlayback,
};
