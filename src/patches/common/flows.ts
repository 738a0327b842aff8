/**
 * Works out which call caused each callback of a stream. Where that is in doubt, the callback gets the empty context.
 *
 * https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#stream-underlying-apis
 */
import { AsyncContextSnapshot, EMPTY, type Mapping } from "../../base/mapping.js";
import { append, bare, IN_BROWSER, IN_WORKERD, SideTable, takeFirst } from "../../base/intrinsics.js";
import { capture } from "../../base/realm.js";
import { type Reference, weakly } from "../../base/weak.js";

/** The calls that drive one side of a stream. */
export interface Flow {
  /** The constructor, or the latest read or pipe. What makes no call of its own, such as a refill, runs in it. */
  last: Mapping;
  /** The reads that wait for a chunk, or the writes and the close that wait for the sink. */
  waiting: Mapping[];
  /** How many chunks wait for a read. */
  surplus: number;
  /** Whether each chunk serves one read: true of a source with `pull`, unless it has bytes or was teed. */
  isCounted?: boolean;
  /** The mapping of the first read, or the empty one once a read in another has followed it. */
  onlyReader?: Mapping;
  /** Set once `waiting` may hold writes that the engine has dropped. */
  isInDoubt?: boolean;
  /** The `cancel()` or `abort()`. */
  ender?: Mapping;
  /** Whether a patched call holds the stream's lock. */
  isFollowed?: boolean;
  stream?: object;
}

/**
 * By stream, reader, writer, iterator and controller. Only the wrapped callbacks hold a flow strongly. The engine drops
 * them when the stream closes or fails, and that releases the mappings.
 */
export const flows = new SideTable<Reference<Flow>>();

export const flowOf = (object: unknown): Flow | undefined => flows.get(object)?.();

let hasFlows = false;

/** Whether the program has made any stream of its own. */
export const anyFlows = (): boolean => hasFlows;

export function link(object: object, flow: Flow): void {
  hasFlows = true;
  if (!flows.get(object)) flows.set(object, weakly(flow));
}

export const newFlow = (): Flow => bare({ last: AsyncContextSnapshot(), waiting: bare([]), surplus: 0 });

const isReadLocked = capture<boolean>("ReadableStream", "locked");
export const isWriteLocked = capture<boolean>("WritableStream", "locked");

const isLocked = (stream: unknown): boolean | undefined => isReadLocked(stream) ?? isWriteLocked(stream);

/** Shows `note` the flow that a call on `object` drives. A locked stream refuses the call, and keeps its holder's context. */
export function noteCall<T>(object: T, note: (flow: Flow) => void): T {
  const flow = flowOf(object);
  if (flow && !(flow.stream === object && isLocked(object))) note(flow);
  return object;
}

/** The current context hands the whole stream to a pipe, or to the host as a body. */
export function drive(flow: Flow): void {
  flow.last = AsyncContextSnapshot();
  flow.onlyReader = undefined;
  flow.isFollowed = true;
}

export function noteRead(flow: Flow): void {
  const mapping = (flow.last = AsyncContextSnapshot());
  flow.onlyReader = (flow.onlyReader ?? mapping) === mapping ? mapping : EMPTY;
  if (flow.surplus) flow.surplus--;
  else if (flow.isCounted) append(flow.waiting, mapping);
}

export function noteChunk(flow: Flow): void {
  if (!takeFirst(flow.waiting)) flow.surplus++;
}

/**
 * A call that we do not see may take the lock, as `cache.put()` does. A server sends a response in that way on behalf of
 * the request that made it, so there the stream keeps its context.
 */
export const mappingOfPipe = (flow: Flow): Mapping =>
  IN_BROWSER && !flow.isFollowed && isLocked(flow.stream) ? EMPTY : flow.last;

/** A pull that no `read()` on the stack has caused is for the oldest read that waits. */
export const mappingOfPull = (flow: Flow): Mapping =>
  (flow.isCounted ? flow.waiting[0] : flow.isFollowed && flow.onlyReader) || mappingOfPipe(flow);

export function mappingOfWrite(flow: Flow): Mapping {
  const mapping = takeFirst(flow.waiting) ?? mappingOfPipe(flow);
  return flow.isInDoubt ? EMPTY : mapping;
}

/** A reader's pending reads are rejected. A writer's writes stay in the queue, though workerd drops some. */
export function noteRelease(flow: Flow): void {
  flow.isFollowed = false;
  if (flow.isCounted) flow.waiting.length = 0;
  else if (IN_WORKERD && flow.waiting.length) flow.isInDoubt = true;
}
