/** One call of a method of a context or a store. */
export interface Operation {
  /** The name of the context or the store. */
  name: string;
  method: string;
  args: unknown[];
  /** The caller's line of the stack trace, in the engine's own format. */
  site: string | undefined;
}

/** Makes each method report its calls to `debug`. No method calls another through this object, so only the user's show. */
export const reporting = <Methods extends object>(
  name: string,
  debug: ((operation: Operation) => void) | undefined,
  methods: Methods,
): Methods => {
  if (debug) {
    for (const [method, call] of Object.entries(methods)) {
      (methods as Record<string, unknown>)[method] = (...args: unknown[]) => {
        // Only V8 starts a trace with the error's name.
        const site = new Error().stack?.replace(/^Error.*\n/, "").split("\n")[1];
        debug({ name, method, args, site });
        return call(...args);
      };
    }
  }
  return methods;
};
