import { install } from "async-context-polyfill/install";

/** Makes a case that runs `body(variable, AsyncContext)` under an installation of the patched backing. */
export const installed = (options, body) => async () => {
  const { AsyncContext, uninstall } = install({ backing: "patched", ...options });
  try {
    await body(new AsyncContext.Variable({ defaultValue: "default" }), AsyncContext);
  } finally {
    uninstall();
  }
};

export { sleep as nextTask } from "./sleep.js";

export function deferred() {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}
