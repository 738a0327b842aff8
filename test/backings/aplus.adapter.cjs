const { AsyncContext } = require("async-context-polyfill/install").install({ backing: "patched" });

const variable = new AsyncContext.Variable();
let contexts = 0;

// The suite leaves many rejections unhandled on purpose.
process.on("unhandledRejection", () => {});

/** Each promise is settled from a context of its own. */
exports.deferred = () => {
  const deferred = {};
  deferred.promise = new Promise((resolve, reject) => {
    deferred.resolve = (value) => variable.run(++contexts, resolve, value);
    deferred.reject = (reason) => variable.run(++contexts, reject, reason);
  });
  return deferred;
};
exports.resolved = (value) => Promise.resolve(value);
exports.rejected = (reason) => Promise.reject(reason);
