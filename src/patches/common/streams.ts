/**
 * Runs a stream's callbacks in the context of the call that caused them. This file patches the calls and wraps the
 * callbacks. flows.ts keeps the record of the calls, and says which of them a callback belongs to.
 */
import { replaceArgument, viewOf, wrapCallback } from "../../base/bind.js";
import { AsyncContextSnapshot, EMPTY, type Mapping, runInMapping } from "../../base/mapping.js";
import { apply, forEach, hasOwn, isFunction } from "../../base/intrinsics.js";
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
import { HAS_STREAM_CONTROLLERS } from "../../base/probes.js";
import { capture } from "../../base/realm.js";
import { deferPatching, transaction } from "../../base/transaction.js";
import {
  addWaiting,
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
  noteController,
  noteRead,
  noteRelease,
  noteWrite,
} from "./flows.js";

/** The flow whose `read()`, `write()` or other such call is on the stack. */
let calling: Flow | undefined;

/**
 * During the program's own `write()`, or an `enqueue()` of its `transform`, a strategy's `size` has the right context
 * already. Otherwise the engine measures a chunk for a pipe, or for a transformer with no `transform`. In that last case
 * we cannot tell whose chunk it is.
 */
function mappingOfSize(input: Flow, output: Flow): Mapping {
  if (calling === input) return AsyncContextSnapshot();
  if (input === output) return mappingOfPipe(input);
  return input.hasWrite ? AsyncContextSnapshot() : EMPTY;
}

/** `input` is the flow of the writable side and `output` that of the readable one. Only a transform has two. */
export function mappingOfCallback(key: string, input: Flow, output: Flow): Mapping {
  if (key == "pull") return calling === output ? output.last : mappingOfPull(output);
  if (key == "size") return mappingOfSize(input, output);
  if (key == "cancel" || key == "abort") {
    return (
      output.ender ?? input.ender ?? (input === output || input.last === output.last ? mappingOfPipe(input) : EMPTY)
    );
  }
  return key == "start" ? input.last : mappingOfWrite(input);
}

/** Stands in for an underlying source, a sink, a transformer or a queuing strategy. */
function viewOfCallbacks(source: unknown, input: Flow, output: Flow): unknown {
  return viewOf(source, (value, key) => {
    if (key === "type" && value) output.isCounted = false;
    if (!isFunction(value) || key === "type") return value;
    if (key === "pull") output.isCounted ??= HAS_STREAM_CONTROLLERS;
    if (key === "write" || key === "transform") input.hasWrite = true;
    return wrapCallback(value, (callback, self, args) => {
      if (output.isCounted && (key == "start" || key == "pull")) noteController(output, args[0] as object);
      return runInMapping(mappingOfCallback(key, input, output), callback, key == "size" ? self : source, args);
    });
  });
}

/** Notes a call, and lets the callbacks that run during it know that it is on the stack. */
const noting =
  (note: (flow: Flow) => void): Trap =>
  (native, self, args) => {
    const outer = calling;
    calling = flowOf(noteCall(self, note));
    try {
      return apply(native, self, args);
    } finally {
      calling = outer;
    }
  };

const reads = noting(noteRead);
const writes = noting(noteWrite);
const closes = noting(addWaiting);
// A teed stream's source is cancelled by the second of its branches' two cancels. A sink gets the first of two aborts.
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
    noteCall(branch, (flow) => {
      flow.isTeed = true;
      flow.isCounted = false;
    });
  }),
);

function pipe(source: unknown, destination: unknown): unknown {
  if (isWriteLocked(destination) === false) {
    noteCall(source, (flow) => {
      drive(flow);
      // An earlier loop may have ended its iterator without cancelling the stream, through `preventCancel`.
      flow.ender = undefined;
    });
  }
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
  WritableStreamDefaultWriter: { write: writes, close: closes, abort: aborts, releaseLock: releases },
};

const METHODS: typeof HANDLES = {
  ReadableStream: { getReader: shares, cancel: cancels, tee: tees, pipeTo: pipesTo, pipeThrough: pipesThrough },
  WritableStream: { getWriter: shares, close: closes, abort: aborts },
  ReadableStreamDefaultController: { enqueue: beforeCall((controller) => noteCall(controller, noteChunk)) },
  ...HANDLES,
};

const readableOf = capture<object>("TransformStream", "readable");
const writableOf = capture<object>("TransformStream", "writable");

export const streams: Patch = (realm) => {
  for (const name of ["ReadableStream", "WritableStream", "TransformStream"]) {
    const isTransform = name == "TransformStream";
    patchConstructor(realm, name, (args) => {
      const input = newFlow();
      const output = isTransform ? newFlow() : input;
      replaceArgument(args, 0, (source) => viewOfCallbacks(source, input, output));
      // A readable stream measures a chunk only during the program's own `enqueue()`.
      if (name != "ReadableStream") replaceArgument(args, 1, (strategy) => viewOfCallbacks(strategy, input, input));
      if (isTransform) replaceArgument(args, 2, (strategy) => viewOfCallbacks(strategy, input, output));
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

  // The iterators' interface has no global name, so we patch it when the program makes its first iterator.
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
