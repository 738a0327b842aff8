// eslint-disable-next-line no-var -- see index.ts
var prototype: Promise<unknown> | undefined;

/** The engine's own, even where a library has replaced the global. */
export function promisePrototype(): Promise<unknown> {
  return (prototype ??= Object.getPrototypeOf((async () => {})()) as Promise<unknown>);
}
