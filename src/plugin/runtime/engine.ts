/**
 * Generators on the engine backing, which cannot swap a mapping but only scope it to a call. That call has to be `next`,
 * `throw` or `return`, so these are wrapped on the two generator prototypes once a compiled generator exists.
 *
 * A body cannot name its own generator object, so the two meet in the first step. That step runs in a cell, which holds
 * the caller's mapping. A compiled body puts its own mapping there before anything is read, and any other leaves it alone.
 */
import type { MappingCell } from "../../base/compiler-contract.js";
import { isObject } from "../../base/is-object.js";
import type { Callable, Store } from "../../base/mapping.js";
import type { Activation } from "./activation.js";
import { contractOf, registration } from "./store.js";

interface FirstStep extends MappingCell {
  activation: Activation | null;
}

/** All copies of the runtime share this through the store, so that the prototypes are wrapped once. Its shape is fixed. */
interface Generators {
  /** How many compiled generators have not taken their first step. With none, an unknown generator is not compiled. */
  unstarted: number;
  firstStep: FirstStep | undefined;
}

function wrapPrototypes(store: Store): Generators {
  const generators: Generators = { unstarted: 0, firstStep: undefined };
  /** `null` for a generator that was not compiled. One that has taken no step is absent. */
  const activations = new WeakMap<object, Activation | null>();

  function takeFirstStep(native: Callable, generator: object, value: unknown): unknown {
    const outer = generators.firstStep;
    const firstStep: FirstStep = (generators.firstStep = { mapping: store.snapshot(), activation: null });
    try {
      return contractOf(store).runInCell!(firstStep, native, generator, [value]);
    } finally {
      generators.firstStep = outer;
      activations.set(generator, firstStep.activation);
    }
  }

  // A method has the original's name and length, and is several times faster than a proxy.
  const wrap = (native: Callable): Callable =>
    ({
      [native.name](this: unknown, value: unknown): unknown {
        const activation = isObject(this) ? activations.get(this) : null;
        if (activation) return store.run(activation.frame ?? store.snapshot(), native, this, [value]);
        if (activation === undefined && generators.unstarted > 0) return takeFirstStep(native, this as object, value);
        return Reflect.apply(native, this, [value]);
      },
    })[native.name]!;

  for (const sample of [function* () {}, async function* () {}]) {
    const { prototype } = Object.getPrototypeOf(sample) as { prototype?: Record<string, Callable> };
    // A later build step may have compiled this kind of generator away.
    if (!prototype) continue;
    for (const name of ["next", "throw", "return"]) {
      const replaceFunction = registration()?.replaceFunction;
      if (replaceFunction) replaceFunction(prototype, name, wrap);
      else Reflect.set(prototype, name, wrap(prototype[name]!));
    }
  }
  return generators;
}

function generatorsOf(store: Store & { generators?: Generators }): Generators {
  return (store.generators ??= wrapPrototypes(store));
}

export function expectGenerator(store: Store): void {
  generatorsOf(store).unstarted++;
}

export function claimStep(store: Store, activation: Activation): void {
  const generators = generatorsOf(store);
  const { firstStep } = generators;
  generators.unstarted--;
  if (firstStep && !firstStep.activation) {
    firstStep.activation = activation;
    firstStep.mapping = activation.frame!;
  }
}
