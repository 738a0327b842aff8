import { replaceArgument, wrapCallback } from "../../base/bind.js";
import { AsyncContextSnapshot, runInMapping } from "../../base/mapping.js";
import {
  apply,
  forEach,
  getPrototypeOf,
  hasOwn,
  isArray,
  isFunction,
  isObject,
  SideTable,
} from "../../base/intrinsics.js";
import { type Patch, patchAccessor, patchAccessors, patchFunction, patchMethods, type Trap } from "../../base/patch.js";
import { deferPatching } from "../../base/transaction.js";

/** Each method, with the position of its callback for success. The one for failure follows it. */
const METHODS: [method: string, position: number][] = [
  ["getParent", 0],
  ["getFile", 2],
  ["getDirectory", 2],
  ["file", 0],
  ["createReader", 0],
  ["readEntries", 0],
];

const seen = new SideTable<true>();

/** The entries API. Chromium gives its interfaces no globals, so each is patched when an instance first appears. */
export const entries: Patch = (realm) => {
  const patchLater = deferPatching();

  /** `value` is fresh from the engine, so it is no proxy. */
  function discover(value: unknown): void {
    if (isArray(value)) return forEach(value, discover);
    for (
      let owner = isObject(value) && getPrototypeOf(value);
      owner && !seen.get(owner);
      owner = getPrototypeOf(owner)
    ) {
      const prototype = owner;
      seen.set(prototype, true);
      patchLater(() => {
        forEach(
          METHODS,
          ({ 0: key, 1: position }) => hasOwn(prototype, key) && patchFunction(prototype, key, follows(position)),
        );
        patchAccessor(prototype, "root", "get", follows(0));
      });
    }
  }

  function bind(callback: unknown): unknown {
    const mapping = AsyncContextSnapshot();
    if (!isFunction(callback)) return callback;
    return wrapCallback(callback, (_, self, args) => {
      discover(args[0]);
      return runInMapping(mapping, callback, self, args);
    });
  }

  const follows =
    (position: number): Trap =>
    (native, self, args) => {
      replaceArgument(args, position, bind);
      replaceArgument(args, position + 1, bind);
      const result: unknown = apply(native, self, args);
      discover(result);
      return result;
    };

  patchFunction(realm, "webkitRequestFileSystem", follows(2));
  patchMethods(realm, { DataTransferItem: ["webkitGetAsEntry"] }, follows(0));
  patchAccessors(realm, { HTMLInputElement: ["webkitEntries"] }, "get", follows(0));
};
