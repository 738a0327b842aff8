/**
 * Events that answer a call, as `volumechange` answers the `volume` setter. The engine does not say which call an event
 * answers, and the user can cause most of them too. So a call only *expects* its event, and the event gets the call's
 * context if nothing speaks against it.
 *
 * https://github.com/tc39/proposal-async-context/blob/master/WEB-INTEGRATION.md#summary-of-event-propagation-rules
 */
import { AsyncContextSnapshot, EMPTY, type Mapping } from "../../../base/mapping.js";
import { apply, bare, SideTable } from "../../../base/intrinsics.js";
import type { Trap } from "../../../base/patch.js";
import { entry } from "../../common/listeners.js";
import { addListener, askBeforeTasks, seeEvent } from "../../common/tasks.js";

const { setTimeout, clearTimeout } = globalThis;

/** In milliseconds, for an event that is queued at once or in the next frame. */
export const SOON = 2000;

export interface Terms {
  /** The proof, at the event, that it is the call's. */
  isOwn?(event: Event): unknown;
  /** For an event that may never come: after how many milliseconds to release the context. */
  lifetime?: number;
  /** Set where the engine merges pending events into one, which then belongs to the last call. */
  isMerged?: boolean;
}

interface Expectation {
  /** It is empty if the calls came from several contexts: the engine may drop an event, so their order proves nothing. */
  mapping: Mapping;
  calls: number;
  terms: Terms;
  timer?: ReturnType<typeof setTimeout>;
}

type Answer = (event: Event) => Mapping | undefined;
type ByType<Value> = Record<string, Value | undefined>;

const answers = new SideTable<ByType<Answer>>();
const expectations = new SideTable<ByType<Expectation>>();

const ask = (target: unknown, type: string, event: Event): Mapping | undefined => answers.get(target)?.[type]?.(event);

/** Lets `answer` give the mapping of each trusted event of that type on `target`, even if the page does not listen. */
export function answerEvents(target: object, type: string, answer: Answer): void {
  askBeforeTasks(ask);
  entry(answers, target, () => bare<ByType<Answer>>({}))[type] = answer;
  addListener(target, type, seeEvent);
}

export function forgetExpected(target: unknown, type: string): void {
  const byType = expectations.get(target);
  if (!byType?.[type]) return;
  clearTimeout(byType[type].timer);
  byType[type] = undefined;
}

/** Counts an event against the calls that expect one, and gives their mapping. */
export function takeExpected(target: object, type: string, event: Event): Mapping | undefined {
  const expectation = expectations.get(target)?.[type];
  if (!expectation) return;
  const { mapping, terms } = expectation;
  const isOwn = !terms.isOwn || terms.isOwn(event);
  if (--expectation.calls == 0) forgetExpected(target, type);
  if (!isOwn && !terms.isMerged) doubtEvents(target, type);
  return isOwn ? mapping : undefined;
}

/** Notes that the call in progress causes one event of that type on `target`. */
export function expectEvent(target: object, type: string, terms: Terms = {}, mapping = AsyncContextSnapshot()): void {
  const { isMerged, lifetime } = bare(terms);
  const byType = entry(expectations, target, () => bare<ByType<Expectation>>({}));
  const earlier = isMerged ? undefined : byType[type];
  forgetExpected(target, type);
  if (isMerged && mapping === EMPTY) return;
  byType[type] = {
    mapping: !earlier || earlier.mapping === mapping ? mapping : EMPTY,
    calls: (earlier?.calls ?? 0) + 1,
    terms,
    timer: lifetime ? setTimeout(() => forgetExpected(target, type), lifetime) : undefined,
  };
  if (!answers.get(target)?.[type]) answerEvents(target, type, (event) => takeExpected(target, type, event));
}

/** Someone else has caused an unknown number of events. None gets a context until the calls have paused for a while. */
export function doubtEvents(target: object, type: string): void {
  expectEvent(target, type, { lifetime: SOON }, EMPTY);
  expectations.get(target)![type]!.calls = Infinity;
}

/** A trap for a call that causes an event if it changes the target's state. The event must find the state unchanged. */
export const expectsOnChange =
  (type: string, stateOf: (target: object) => unknown, lifetime?: number): Trap =>
  (native, target, args) => {
    const before = stateOf(target);
    const result: unknown = apply(native, target, args);
    const after = stateOf(target);
    if (after !== before) expectEvent(target, type, { isOwn: () => stateOf(target) === after, lifetime });
    return result;
  };

/** A trap for a call that causes an event if the target is in a certain state. */
export const expectsIf =
  (type: string, causesEvent: (target: object) => unknown, lifetime?: number): Trap =>
  (native, target, args) => {
    const isCause = causesEvent(target);
    // Chromium fires some events only if they had a listener at the time of the call.
    if (isCause) addListener(target, type, seeEvent);
    const result: unknown = apply(native, target, args);
    if (isCause) expectEvent(target, type, { lifetime });
    return result;
  };
