/**
 * Objects that hold a task, such as a request or an image: their trusted events run in the context that started it.
 * An event that cannot be shown to be the task's own gets none, and so reads the default.
 *
 * https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#objects-responsible-for-one-task
 */
import { AsyncContextSnapshot, EMPTY, type Mapping } from "../../base/mapping.js";
import { bare, isObject, SideTable } from "../../base/intrinsics.js";
import { IN_BROWSER } from "../../base/probes.js";
import { capture } from "../../base/realm.js";

/** The events of a kind of task. Those marked `true` end it, and release its mapping. */
export type TaskKind = Record<string, boolean | undefined>;

export function taskKind(last: string[], others: string[] = []): TaskKind {
  const kind: TaskKind = bare({});
  for (const type of [...last, ...others]) kind[type] = last.includes(type);
  return kind;
}

/** Trusted events of these types never take the context of the code that happens to be running. */
export const EMPTY_TYPES = taskKind([
  "message",
  "messageerror",
  "slotchange",
  "navigatesuccess",
  "navigateerror",
  "error",
  "unhandledrejection",
  "rejectionhandled",
]);

/** Is asked once about each trusted event of its holder, and gives the mapping if the event is its own. */
export type Task = (type: string) => Mapping | undefined;

export const tasks = new SideTable<Task>();

type Source = (target: unknown, type: string, event: Event) => Mapping | undefined;

let askFirst: Source | undefined;

/** For the rare patches, whose targets may hold several tasks at once: a media element loads, plays and seeks. */
export function askBeforeTasks(source: Source): void {
  askFirst = source;
}

/** Fixed when an event is first seen, so that a listener which restarts the holder does not change it for the rest. */
const eventMappings = new SideTable<Mapping | false>();

export const addListener = capture("EventTarget", "addEventListener");
export const removeListener = capture("EventTarget", "removeEventListener");
export const typeOf = capture<string>("Event", "type");
export const targetOf = capture<object>("Event", "target");
const isTrusted = capture<boolean>("Event", "isTrusted");
const NativeEvent = globalThis.Event;

/** Shows the task the events that end it, even if the program does not listen for them. */
export function holdTask(holder: object, kind: TaskKind, task: Task): void {
  tasks.set(holder, task);
  for (const type in kind) if (kind[type]) addListener(holder, type, seeEvent);
}

export function endTask(holder: object): void {
  if (tasks.get(holder)) tasks.set(holder, undefined);
}

/**
 * `isOwn` is the proof that an event belongs to this task, for a holder that unpatched code could restart.
 * In an iframe that has been removed, a call may give no holder.
 */
export function startTask(holder: object, kind: TaskKind, isOwn?: (type: string, mapping: Mapping) => unknown): void {
  const mapping = AsyncContextSnapshot();
  if (mapping === EMPTY || !holder) return endTask(holder);
  holdTask(holder, kind, (type) => {
    if (kind[type]) endTask(holder);
    return type in kind && (!isOwn || isOwn(type, mapping)) ? mapping : undefined;
  });
}

/** An event that finds a context current is dispatched synchronously, and belongs to that caller. */
export const unlessSynchronous = (mapping: Mapping | undefined): Mapping | undefined =>
  AsyncContextSnapshot() === EMPTY ? mapping : undefined;

/** Server runtimes leave `isTrusted` false on most of their own events, so there the target has to tell. */
function isFromHost(event: Event): boolean {
  if (IN_BROWSER) return event.isTrusted;
  // Node's `port.on()` passes the data in place of the event.
  if (!(event instanceof NativeEvent)) return false;
  const target = targetOf(event);
  return isTrusted(event) || !target || target === globalThis || "postMessage" in target || "send" in target;
}

export const typeOfNode = capture("Node", "nodeType");
export const matches = capture<boolean>("Element", "matches");

/**
 * A call that completes some document may fire the pending `load` events of others. Only an empty iframe's `load` is the
 * caller's own: it comes from the insertion.
 */
const endsOldLoad = (type: string, target: unknown): unknown =>
  type == "load" && typeOfNode(target) && !matches(target, "iframe:is(:not([src]),[src^=about]):not([srcdoc])");

/** The mapping that listeners of `event` run in, or nothing where that is the dispatcher's. */
export function mappingOfEvent(event: unknown): Mapping | undefined {
  // A global `onerror` is given a message in place of the event.
  if (!isObject(event)) return EMPTY;
  if (!isFromHost(event as Event)) return;
  let mapping = eventMappings.get(event);
  if (mapping === undefined) {
    const type = typeOf(event)!;
    const target = targetOf(event);
    mapping =
      askFirst?.(target, type, event as Event) ??
      tasks.get(target)?.(type) ??
      (EMPTY_TYPES[type] || endsOldLoad(type, target) ? EMPTY : false);
    eventMappings.set(event, mapping);
  }
  return mapping || undefined;
}

export function seeEvent(event: Event): void {
  mappingOfEvent(event);
}
