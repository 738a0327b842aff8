/** Whether a function is the engine's own, and not one that a library or a fake clock has put in its place. */
export const isEngines = (fn: unknown): boolean => /^function \w+\(\) {\s+\[native/.test(`${fn as string}`);
