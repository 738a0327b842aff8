/** Runs one file in a runtime that has no pages: Node, Deno, Bun or workerd. */
import type { Payload, Source } from "../model.js";
import type { Post, Probe, ProbeHost } from "./probe.js";

const realm = globalThis as unknown as ProbeHost & { done(): void };

const define = (name: string, value: unknown) =>
  Object.defineProperty(realm, name, { value, writable: true, configurable: true });

/** Runs `source` as a classic script of this realm. */
export type Evaluate = (source: Source) => void;

export async function loadImplementation(payload: Payload, evaluate: Evaluate, post?: Post): Promise<Probe> {
  const { assignment, implementation } = payload;
  if (!("self" in realm)) define("self", realm);
  evaluate(payload.probe);
  const probe = realm.conformanceProbe(assignment, post);
  try {
    if (typeof implementation == "string") probe.loaded(await import(implementation));
    else if (implementation) evaluate(implementation);
  } catch (error) {
    probe.loadFailed(error);
  }
  define("location", new URL(assignment.url));
  return probe;
}

/** `standIns` are globals that testharness.js sees while it loads, which is when it chooses its environment. */
export function runTests(payload: Payload, evaluate: Evaluate, probe: Probe, standIns: Record<string, unknown>): void {
  const originals = Object.keys(standIns).map((name) => [name, Object.getOwnPropertyDescriptor(realm, name)] as const);
  try {
    for (const [name, value] of Object.entries(standIns)) define(name, value);
    evaluate(payload.harness);
    for (const [name, original] of originals) {
      if (original) Object.defineProperty(realm, name, original);
      else Reflect.deleteProperty(realm, name);
    }
    probe.watch();
    payload.scripts.forEach(evaluate);
    realm.done();
  } catch (error) {
    probe.abort(error);
  }
}
