/** Tells each stream's flow of the calls that drive it, and runs the stream's callbacks in the mappings that it gives. */
import { replaceArgument, viewOf, wrapCallback } from "../../base/bind.js";
import { AsyncContextSnapshot, EMPTY, type Mapping, runInMapping } from "../../base/mapping.js";
import { append, apply, forEach, hasOwn, isFunction, isObject } from "../../base/intrinsics.js";
import {
  afterCall,
  beforeCall,
  type Patch,
  inheritFromStandIns,
  patchConstructor,
  patchFunction,
  patchMethods,
  type Trap,
} from "../../base/patch.js";
import { capture } from "../../base/realm.js";
import { deferPatching, transaction } from "../../base/transaction.js";
import {
  drive,
  type Flow,
  flowOf,
  flows,
  mappingOfPipe,
  mappingOfPull,
  mappingOfWrite,
  isWriteLocked,
  link,
  noteCall,
  newFlow,
  noteChunk,
  noteRead,
  noteRelease,
} from "./flows.js";

/** Vercel's edge-runtime gives the controller's class no name, so `enqueue` cannot be patched. */
const SEES_CHUNKS = "ReadableStreamDefaultController" in globalThis;

/** The flow whose `read()` is on the stack. */
let reading: Flow | undefined;

/** `input` is the flow of the writable side and `output` that of the readable one. Only a transform has two. */
function mappingOfCallback(key: string, input: Flow, output: Flow): Mapping {
  if (key == "pull") return reading === output ? output.last : mappingOfPull(output);
  if (key == "cancel" || key == "abort") {
    return (
      output.ender ?? input.ender ?? (input === output || input.last === output.last ? mappingOfPipe(input) : EMPTY)
    );
  }
  return key == "start" ? input.last : mappingOfWrite(input);
}

/** Stands in for an underlying source, sink or transformer. */
function viewOfSource(source: unknown, input: Flow, output: Flow): unknown {
  return viewOf(source, (value, key) => {
    if (key === "type" && value) output.isCounted = false;
    if (!isFunction(value) || key === "type") return value;
    if (key === "pull") output.isCounted ??= SEES_CHUNKS;
    return wrapCallback(value, (callback, _, args) => {
      if (output.isCounted && (key == "start" || key == "pull")) link(args[0] as object, output);
      return runInMapping(mappingOfCallback(key, input, output), callback, source, args);
    });
  });
}

const noting = (note: (flow: Flow) => void): Trap => beforeCall((self) => noteCall(self, note));

const reads: Trap = (native, self, args) => {
  const outer = reading;
  reading = flowOf(self);
  if (reading) noteRead(reading);
  try {
    return apply(native, self, args);
  } finally {
    reading = outer;
  }
};

const writes = noting((flow) => append(flow.waiting, AsyncContextSnapshot()));
// Of a teed stream's two cancels the second reaches the source; of two aborts, the first.
const cancels = noting((flow) => (flow.ender = AsyncContextSnapshot()));
const aborts = noting((flow) => (flow.ender ??= AsyncContextSnapshot()));

/** Gives a reader, writer, iterator or branch the flow of its stream. */
function share(stream: unknown, handle: object): void {
  const flow = flowOf(stream);
  if (!flow) return;
  flow.isFollowed = true;
  flows.set(handle, flows.get(stream));
}

const shares = afterCall((handle: object, stream: object) => share(stream, handle));

const releases = afterCall((_, handle: object) => flows.set(noteCall(handle, noteRelease), undefined));

const tees = afterCall((branches: object[], stream: object) =>
  forEach(branches, (branch) => {
    share(stream, branch);
    noteCall(branch, (flow) => (flow.isCounted = false));
  }),
);

function pipe(source: unknown, destination: unknown): unknown {
  if (isWriteLocked(destination) === false) noteCall(source, drive);
  return noteCall(destination, drive);
}

const pipesTo = beforeCall((source, args) => args.length && pipe(source, args[0]));

const pipesThrough = beforeCall((source, args) =>
  replaceArgument(args, 0, (pair) => viewOf(pair, (value, key) => (key === "writable" ? pipe(source, value) : value))),
);

const READER = { read: reads, cancel: cancels, releaseLock: releases };

const HANDLES: Record<string, Record<string, Trap>> = {
  ReadableStreamDefaultReader: READER,
  ReadableStreamBYOBReader: READER,
  WritableStreamDefaultWriter: { write: writes, close: writes, abort: aborts, releaseLock: releases },
};

const METHODS: typeof HANDLES = {
  ReadableStream: { getReader: shares, cancel: cancels, tee: tees, pipeTo: pipesTo, pipeThrough: pipesThrough },
  WritableStream: { getWriter: shares, close: writes, abort: aborts },
  ReadableStreamDefaultController: { enqueue: noting(noteChunk) },
  ...HANDLES,
};

const readableOf = capture<object>("TransformStream", "readable");
const writableOf = capture<object>("TransformStream", "writable");

export const streams: Patch = (realm) => {
  for (const name of ["ReadableStream", "WritableStream", "TransformStream"]) {
    const isTransform = name == "TransformStream";
    patchConstructor(realm, name, (args) => {
      if (!args.length || !isObject(args[0])) return;
      const input = newFlow();
      const output = isTransform ? newFlow() : input;
      args[0] = viewOfSource(args[0], input, output);
      return (stream) => {
        link((input.stream = isTransform ? writableOf(stream)! : stream), input);
        link((output.stream = isTransform ? readableOf(stream)! : stream), output);
      };
    });
  }
  inheritFromStandIns(realm, /Stream$/);

  for (const name of Object.keys(HANDLES)) patchConstructor(realm, name, (args) => (handle) => share(args[0], handle));
  for (const [name, traps] of Object.entries(METHODS)) {
    for (const [key, trap] of Object.entries(traps)) patchMethods(realm, { [name]: [key] }, trap);
  }

  // The iterators' interface has no global name.
  const patchLater = deferPatching();
  let hasMetIterator = false;
  patchMethods(
    realm,
    { ReadableStream: ["values", Symbol.asyncIterator] },
    afterCall((iterator: object, stream) => {
      if (!flowOf(stream)) return;
      share(stream, iterator);
      const patch = (): void => {
        patchFunction(iterator, "next", reads);
        patchFunction(iterator, "return", cancels);
      };
      // Node gives each iterator methods of its own, which need no undoing.
      if (hasOwn(iterator, "next")) transaction(patch);
      else if (!hasMetIterator) patchLater(patch);
      hasMetIterator = true;
    }),
  );
};
