/** Works out the task of an `error` or `unhandledrejection` event, while the host is dispatching it. */
import { isObject } from "../../base/is-object.js";
import type { Mapping } from "../../base/mapping.js";
import type { Registration } from "../../base/registry.js";
import { ownerOfPromise } from "./promises.js";
import { disown, isMappingWithin, mappingOfError, see } from "./sightings.js";
import { claimThrowByStack, claimThrowToHost, currentCall } from "./throws.js";

export interface Report extends Event {
  error?: unknown;
  reason?: unknown;
  promise?: unknown;
}

export const REPORT_TYPES = ["error", "unhandledrejection"];

/** Asks for the tag, since an event of an iframe is no instance of this window's classes. */
export const isReport = (value: unknown): value is Report =>
  /^\[object (Error|PromiseRejection)Event]$/.test(Object.prototype.toString.call(value));

export const errorOf = (report: Report): unknown => ("promise" in report ? report.reason : report.error);

/** The mapping of the code that made the host dispatch `report`. A handler itself is run in the empty one. */
function mappingBeneath(report: Report, { store }: Registration): Mapping | undefined {
  const call = currentCall();
  // `onerror` is called with the message, the file, the line, the column and the error.
  const isHandler = call && (call.args[0] === report || (call.args.length == 5 && call.args[4] === report.error));
  const mapping = isHandler ? call.outer : store.snapshot();
  return mapping.length > 0 ? mapping : undefined;
}

/** The mapping in which the error went uncaught. It may have arisen in a run within that. */
function mappingOfFailure(report: Report, core: Registration): Mapping | undefined {
  if (!("promise" in report)) {
    const innermost = claimThrowByStack(report.error);
    if (innermost) see(report.error, innermost);
    // Nothing is thrown by `reportError`, nor through a run by a listener that the page's own code has triggered.
    return claimThrowToHost() ?? innermost ?? mappingBeneath(report, core);
  }

  // The engine's own storage gives a handler the context of the rejection.
  const rejecter = core.backing == "engine" ? mappingBeneath(report, core) : undefined;
  const owner = ownerOfPromise(report.promise);
  const mapping = rejecter ?? owner?.mapping.deref();
  if (!mapping || rejecter || owner!.isCertain) return mapping;
  const seen = mappingOfError(report.reason);
  if (seen === undefined || (seen && isMappingWithin(seen, mapping))) return mapping;
  // The run may only have returned a promise that another task made.
  see(report.reason, mapping);
  return undefined;
}

const reported = new WeakSet<object>();
const answers = new WeakMap<Report, Mapping | undefined>();

export function mappingOfReport(report: Report, core: Registration): Mapping | undefined {
  if (!answers.has(report)) {
    const error = errorOf(report);
    const isDispatching = report.eventPhase != 0;
    const failure = isDispatching ? mappingOfFailure(report, core) : undefined;
    // With nothing to show for this report, the error may be one that some task met earlier and no task has now thrown.
    if (!failure && reported.has(error as object)) disown(error as object);
    see(error, failure ?? []);
    if (isObject(error)) reported.add(error);
    answers.set(report, mappingOfError(error) ?? failure);
  }
  return answers.get(report);
}
