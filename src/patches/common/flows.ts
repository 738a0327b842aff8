/**
 * Works out which call caused each callback of a stream. The engine does not say, so we keep a record of the reads,
 * writes and pipes on each side of the stream, and match them with the callbacks in order. Where the record cannot
 * tell, the callback gets the empty context.
 *
 * https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#stream-underlying-apis
 */
import { AsyncContextSnapshot, EMPTY, type Mapping } from "../../base/mapping.js";
import { bare, SideTable } from "../../base/intrinsics.js";
import { IN_BROWSER, IN_WORKERD } from "../../base/probes.js";
import { capture } from "../../base/realm.js";
import { type Reference, weakly } from "../../base/weak.js";

/**
 * A read that waits for a chunk, or a write or close that waits for the sink. The calls form a linked list, because
 * taking the first item of a long array takes time in proportion to its length.
 */
interface WaitingCall {
  mapping: Mapping;
  next: WaitingCall | undefined;
}

/** The record of the calls that drive one side of a stream. */
export interface Flow {
  /** The mapping of the constructor, or of the latest read or pipe. A pull that only refills the queue runs in it. */
  last: Mapping;
  /** The two ends of the list of waiting calls. */
  oldest?: WaitingCall;
  newest?: WaitingCall;
  /** How many chunks wait for a read. It is `UNKNOWN` after a pipe, whose reads we do not see. */
  surplus: number;
  /** Whether each chunk serves one read. That is true of a source with `pull`, unless it has bytes or was teed. */
  isCounted?: boolean;
  /** Whether the stream was teed. Its branches share this flow, so several readers and pipes may drive it at once. */
  isTeed?: boolean;
  /** Whether the sink has a `write`, or the transformer a `transform`. Without one, no callback is matched with a write. */
  hasWrite?: boolean;
  /** The mapping of the first read, or of a pipe from a branch. It becomes empty when another context reads too. */
  onlyReader?: Mapping;
  /** Whether the list may hold writes that the engine has dropped. */
  isInDoubt?: boolean;
  /** The mapping of the `cancel()` or `abort()`. */
  ender?: Mapping;
  /** Whether the stream's lock was taken by a call that we patch. */
  isFollowed?: boolean;
  stream?: object;
  /** Tells whether a counted source's queue is empty. It is absent until a callback has got the controller. */
  isEmpty?: () => boolean;
}

/** Counting up or down leaves this value as it is. */
const UNKNOWN = Infinity;

/**
 * The flow of each stream, reader, writer, iterator and controller. Only the wrapped callbacks hold a flow strongly.
 * The engine drops them when the stream closes or fails, and that releases the mappings.
 */
export const flows = new SideTable<Reference<Flow>>();

export const flowOf = (object: unknown): Flow | undefined => flows.get(object)?.();

let hasFlows = false;

/** Whether the program has made any stream of its own. */
export const anyFlows = (): boolean => hasFlows;

export function link(object: object, flow: Flow): void {
  hasFlows = true;
  flows.set(object, weakly(flow));
}

export const newFlow = (): Flow => bare({ last: AsyncContextSnapshot(), surplus: 0 });

const desiredSizeOf = capture<number>("ReadableStreamDefaultController", "desiredSize");
const isReadLocked = capture<boolean>("ReadableStream", "locked");
export const isWriteLocked = capture<boolean>("WritableStream", "locked");

const isLocked = (stream: unknown): boolean | undefined => isReadLocked(stream) ?? isWriteLocked(stream);

/** The first callback that gets the controller is also the program's first chance to enqueue, so the queue is empty. */
export function noteController(flow: Flow, controller: object): void {
  if (flow.isEmpty) return;
  const sizeWhenEmpty = desiredSizeOf(controller);
  flow.isEmpty = () => desiredSizeOf(controller) === sizeWhenEmpty;
  link(controller, flow);
}

/**
 * Calls `note` with the flow that a call on `object` drives. A locked stream refuses every call that does not come
 * through its reader or writer, so such a call is not noted.
 */
export function noteCall<T>(object: T, note: (flow: Flow) => void): T {
  const flow = flowOf(object);
  if (flow && !(flow.stream === object && isLocked(object))) note(flow);
  return object;
}

function noteReader(flow: Flow): void {
  const mapping = AsyncContextSnapshot();
  flow.last = mapping;
  flow.onlyReader = (flow.onlyReader ?? mapping) === mapping ? mapping : EMPTY;
}

/** Notes that the current context hands the whole stream to a pipe, or to the host as a body. */
export function drive(flow: Flow): void {
  noteReader(flow);
  if (!flow.isTeed) flow.onlyReader = undefined;
  flow.isFollowed = true;
  flow.surplus = UNKNOWN;
}

export function addWaiting(flow: Flow): void {
  const call = { mapping: AsyncContextSnapshot(), next: undefined };
  if (flow.newest) flow.newest.next = call;
  else flow.oldest = call;
  flow.newest = call;
}

function takeWaiting(flow: Flow): Mapping | undefined {
  const call = flow.oldest;
  flow.oldest = call?.next;
  if (!flow.oldest) flow.newest = undefined;
  return call?.mapping;
}

export function noteRead(flow: Flow): void {
  noteReader(flow);
  // A pipe that stopped early may have left chunks behind. We count again from the first read that finds none.
  if (flow.surplus === UNKNOWN && (!flow.isEmpty || flow.isEmpty())) flow.surplus = 0;
  if (flow.surplus) flow.surplus--;
  else if (flow.isCounted) addWaiting(flow);
}

export function noteWrite(flow: Flow): void {
  if (flow.hasWrite) addWaiting(flow);
}

export function noteChunk(flow: Flow): void {
  if (!takeWaiting(flow)) flow.surplus++;
}

/**
 * The mapping for a callback that no read or write accounts for. In a browser, a call that we do not patch may hold the
 * lock, as `cache.put()` does, and we do not know its context. A server sends a response in the same unseen way, but on
 * behalf of the request that made it, so there the stream keeps the context that it has.
 */
export const mappingOfPipe = (flow: Flow): Mapping =>
  IN_BROWSER && !flow.isFollowed && isLocked(flow.stream) ? EMPTY : flow.last;

/** A pull that the engine makes later than the `read()` call is for the oldest read that still waits. */
export const mappingOfPull = (flow: Flow): Mapping =>
  (flow.isCounted ? flow.oldest?.mapping : flow.isFollowed && flow.onlyReader) || mappingOfPipe(flow);

export function mappingOfWrite(flow: Flow): Mapping {
  const mapping = takeWaiting(flow) ?? mappingOfPipe(flow);
  return flow.isInDoubt ? EMPTY : mapping;
}

/** Releasing a reader rejects its pending reads. A released writer's writes stay queued, but workerd drops some. */
export function noteRelease(flow: Flow): void {
  // A teed stream stays locked by `tee()`, whatever happens to its branches.
  flow.isFollowed = flow.isTeed;
  if (flow.isCounted) flow.oldest = flow.newest = undefined;
  else if (IN_WORKERD && flow.oldest) flow.isInDoubt = true;
}
