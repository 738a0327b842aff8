/**
 * Takes the polyfill's frames out of the stack traces that Sentry parses.
 *
 * Sentry blames an error on the files in its stack. The polyfill's script tag would make an app's error look like a
 * third party's, and a polyfill in the app's bundle would make a third party's error look like the app's.
 *
 * A bundle gives our code no file or name of its own. So we provoke a few stack traces that pass through the polyfill,
 * and remember the line and column of each frame. Nearly all patches share these few call sites.
 */
import { AsyncContext } from "../../entries/index.js";
import type { Frame, StackParser } from "./sdk.js";

/** Each of these has the polyfill call `note`, or throws from a host's function that the polyfill wraps. */
const PROBES: ((note: () => void) => unknown)[] = [
  (note) => new AsyncContext.Snapshot().run(note),
  (note) => AsyncContext.Snapshot.wrap(note)(),
  (note) => Promise.resolve().then(note),
  (note) => Promise.reject().catch(note),
  (note) => Promise.resolve().finally(note),
  (note) => queueMicrotask(note),
  (note) => setTimeout(note),
  (note) => new ReadableStream({ start: note, pull: note }),
  (note) => {
    const target = new EventTarget();
    target.addEventListener("load", note);
    target.dispatchEvent(new Event("load"));
  },
  (note) => {
    // A reader's events take the same path as those of a request, and need no network.
    const reader = new FileReader();
    reader.onloadend = note;
    reader.addEventListener("loadend", note);
    reader.readAsText(new Blob());
  },
  () => new EventTarget().dispatchEvent(null as never),
  () => new EventTarget().addEventListener("load", 0 as never),
  () => Promise.prototype.then.call(null),
  () => queueMicrotask(null as never),
  () => new ReadableStream({ start: 0 as never }),
  () => new MutationObserver(null as never),
  () => (new Image().src = Symbol() as never),
  () => new Image().setAttribute("", ""),
  () => new Image().appendChild(null as never),
];

interface Samples {
  /** The stack of the code that started the probes. Its frames are the app's. */
  outside: string;
  /** The stack inside a `run`, whose frames name the files that hold our code. */
  inRun: string;
  /** Some of these arrive later, from timers and promises. */
  stacks: string[];
}

const stackOf = (error: unknown): string => (error as Error | undefined)?.stack ?? "";

let samples: Samples | undefined;

/** Runs the probes, once. Call it before `Sentry.init`, whose own wrappers would otherwise be taken for ours. */
export function sampleFrames(): void {
  if (samples) return;
  const variable = new AsyncContext.Variable<boolean>();
  const inRun = stackOf(variable.run(true, () => new Error()));
  const stacks = [inRun];
  samples = { outside: stackOf(new Error()), inRun, stacks };

  function probeAll(): void {
    for (const probe of PROBES) {
      try {
        probe(() => void stacks.push(stackOf(new Error())));
      } catch (error) {
        stacks.push(stackOf(error));
      }
    }
  }
  // Patches take other paths inside a context than outside one.
  probeAll();
  variable.run(true, probeAll);
}

const positionOf = ({ filename, lineno, colno }: Frame): string => `${filename}:${lineno}:${colno}`;

/** The names of the package's script tags, with any hash that a server has added. These files hold nothing else. */
const TAG = /\/async-context(\.full)?\.min\b[^/]*$/;

/** A parser that gives what `parse` gives, without the polyfill's frames. */
export function withoutOurFrames(parse: StackParser): StackParser {
  if (!samples) return parse;
  const { outside, inRun, stacks } = samples;
  const callers = new Set(parse(outside).map(positionOf));
  const ownFrames = (stack: string) => parse(stack).filter((frame) => !callers.has(positionOf(frame)));
  // Another library may have wrapped a function that we probe, and its frames are not ours to hide.
  const files = new Set(ownFrames(inRun).map(({ filename }) => filename));
  const positions = new Set<string>();
  const isOurs = (frame: Frame) =>
    files.has(frame.filename) && (TAG.test(frame.filename ?? "") || positions.has(positionOf(frame)));
  let parsed = 0;

  return (...args) => {
    for (; parsed < stacks.length; parsed++) {
      for (const frame of ownFrames(stacks[parsed]!)) positions.add(positionOf(frame));
    }
    const frames = parse(...args);
    const kept = frames.filter((frame) => !isOurs(frame));
    // With no frame left, Sentry could not say where the error is at all.
    return kept.length ? kept : frames;
  };
}
