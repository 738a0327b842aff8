import { adopt, type Adopted } from "./scope.js";

/** A context or a store. */
export interface Provider {
  readonly name: string;
  readonly provide: (value: never, fn: () => unknown) => unknown;
}

/** Pairs of a context or a store, and what its `provide` takes. */
export type Bindings<Providers extends readonly Provider[]> = {
  readonly [Index in keyof Providers]: readonly [Providers[Index], Parameters<Providers[Index]["provide"]>[0]];
};

/** Calls `fn` with several contexts and stores provided, the first outermost. */
export function provideAll<Providers extends readonly Provider[] | [], Result extends PromiseLike<unknown>>(
  bindings: Bindings<Providers>,
  fn: () => Result,
): Adopted<Result>;
export function provideAll<Providers extends readonly Provider[] | [], Result>(
  bindings: Bindings<Providers>,
  fn: () => Result,
): Result;
export function provideAll(bindings: readonly unknown[], fn: () => unknown): unknown {
  const seen = new Set();
  return [...(bindings as Bindings<Provider[]>)].reduceRight<() => unknown>(
    (inner, [provider, value]) => {
      if (seen.has(provider)) throw new TypeError(`${provider.name} is provided twice`);
      seen.add(provider);
      return () => provider.provide(value, inner);
    },
    () => adopt(fn()),
  )();
}
