/** Tells which task an error came from. docs/errors.md says how, and what stays out of reach. */
import { isObject } from "../../base/is-object.js";
import { registrationOf } from "../../base/registry.js";
import { AsyncContext, type Snapshot } from "../../entries/index.js";
import { watchErrors } from "./watch.js";

/** The proposal has not settled on a name. These are the ones that its documents have used. */
const ENGINE_PROPERTIES = ["originSnapshot", "throwSnapshot", "rejectionSnapshot"];

function enginesSnapshotOf(subject: object): Snapshot | undefined {
  const values = ENGINE_PROPERTIES.map((name) => (subject as Record<string, unknown>)[name]);
  return values.find((value): value is Snapshot => value instanceof AsyncContext.Snapshot);
}

/** All copies of this entry share one watcher, which the first of them leaves on the installation. */
const installation: (ReturnType<typeof registrationOf> & { errors?: ReturnType<typeof watchErrors> }) | undefined =
  registrationOf(globalThis);
const ownSnapshotOf = installation && (installation.errors ??= watchErrors(installation));

/**
 * Gives the context of the task that failed with this error, or `undefined` where that is not known or there was none.
 * It takes an error, or an `error` or `unhandledrejection` event. The event also serves for a thrown string or number.
 */
export function snapshotOf(errorOrEvent: unknown): Snapshot | undefined {
  if (!isObject(errorOrEvent)) return undefined;
  return ownSnapshotOf ? ownSnapshotOf(errorOrEvent) : enginesSnapshotOf(errorOrEvent);
}
