import type { Mapping } from "../../base/mapping.js";
import type { Registration } from "../../base/registry.js";
import type { Snapshot } from "../../base/types.js";
import { watchConstructors } from "./constructors.js";
import { watchPromises } from "./promises.js";
import { replacerOf } from "./replace.js";
import { errorOf, isReport, mappingOfReport, REPORT_TYPES } from "./reports.js";
import { mappingOfError, see } from "./sightings.js";
import { claimThrowByStack, watchRuns } from "./throws.js";

/** Starts to watch the polyfill's installation, and gives the function that answers `snapshotOf`. */
export function watchErrors(core: Registration): (errorOrEvent: object) => Snapshot | undefined {
  const { store } = core;
  const { run } = store;
  watchRuns(store);
  watchPromises(store, replacerOf(core));
  watchConstructors(store, replacerOf(core));
  store.onError = see;
  for (const type of REPORT_TYPES) {
    globalThis.addEventListener?.(type, (event) => void (isReport(event) && mappingOfReport(event, core)));
  }

  function mappingOf(subject: object): Mapping | null | undefined {
    if (isReport(subject)) return mappingOfReport(subject, core);
    // A handler that was added before ours may ask first.
    const { event } = globalThis as { event?: unknown };
    if (isReport(event) && errorOf(event) === subject) return mappingOfReport(event, core);
    const thrownIn = claimThrowByStack(subject);
    if (thrownIn) see(subject, thrownIn);
    return mappingOfError(subject);
  }

  return (errorOrEvent) => {
    const mapping = mappingOf(errorOrEvent);
    if (!mapping?.length) return undefined;
    return run(mapping, () => new core.AsyncContext.Snapshot(), undefined, []) as Snapshot;
  };
}
