/**
 * Generators on the engine backing, which cannot swap a mapping but only scope it to a call. That call has to be `next`,
 * `throw` or `return`, so these are wrapped on the two generator prototypes once a compiled generator exists.
 *
 * A body cannot name its own generator object, so the two meet in the first step: it runs in a copy of the caller's mapping,
 * which a compiled body overwrites with its own before anything has read it. For any other body the copy changes nothing.
 */
import type { Callable } from "../../base/mapping.js";
import { isObject } from "../../base/is-object.js";
import type { Activation } from "./activation.js";
import { currentStore } from "./store.js";

interface FirstStep {
  frame: unknown[];
  activation: Activation | null;
}

/** Shared by all copies of the runtime, so that the prototypes are wrapped once. Its shape must not change. */
interface Generators {
  /** `null` for a generator that was not compiled. */
  activations: WeakMap<object, Activation | null>;
  unstarted: number;
  firstStep: FirstStep | undefined;
}

function step(generators: Generators, native: Callable, generator: unknown, args: unknown[]): unknown {
  const activation = generators.activations.get(generator as object);
  const store = activation ? activation.store : activation === undefined && generators.unstarted && currentStore();
  if (!store || !isObject(generator)) return Reflect.apply(native, generator, args);
  if (activation) return store.run(activation.frame ?? store.snapshot(), native, generator, args);

  const outer = generators.firstStep;
  const firstStep: FirstStep = (generators.firstStep = { frame: store.snapshot().slice(), activation: null });
  try {
    return store.run(firstStep.frame, native, generator, args);
  } finally {
    generators.firstStep = outer;
    generators.activations.set(generator, firstStep.activation);
  }
}

function wrapPrototypes(): Generators {
  const generators: Generators = { activations: new WeakMap(), unstarted: 0, firstStep: undefined };
  for (const sample of [function* () {}, async function* () {}]) {
    const { prototype } = Object.getPrototypeOf(sample) as { prototype?: Record<string, Callable> };
    // A later build step may have compiled this kind of generator away.
    if (!prototype) continue;
    for (const name of ["next", "throw", "return"]) {
      const apply = (native: Callable, self: unknown, args: unknown[]) => step(generators, native, self, args);
      Reflect.set(prototype, name, new Proxy(prototype[name]!, { apply }));
    }
  }
  return generators;
}

// eslint-disable-next-line no-var -- see index.ts
var shared: Generators | undefined;

function sharedGenerators(): Generators {
  if (shared) return shared;
  const key = Symbol.for("async-context-polyfill/generators");
  shared = (globalThis as Record<symbol, Generators | undefined>)[key] ?? wrapPrototypes();
  Reflect.defineProperty(globalThis, key, { value: shared });
  return shared;
}

export function expectGenerator(): void {
  sharedGenerators().unstarted++;
}

export function claimStep(activation: Activation): void {
  const generators = sharedGenerators();
  const { firstStep } = generators;
  generators.unstarted--;
  if (firstStep && !firstStep.activation) {
    firstStep.activation = activation;
    firstStep.frame.length = 0;
    firstStep.frame.push(...activation.frame!);
  }
}
