import { AsyncContextSnapshot, type Callable, EMPTY, type Mapping, runInMapping } from "../../base/mapping.js";
import { bare, hasOwn, NativeProxy, SideTable } from "../../base/intrinsics.js";
import type { Patch } from "../../base/patch.js";
import { watchAbsentProperty } from "./absent-property.js";
import type { PatchDeclaration } from "../declaration.js";

interface Workerd {
  Cloudflare?: { compatibilityFlags?: { rpc_params_dup_stubs?: boolean } };
}

/** A stub is callable too, and so is a proxy that poses as an `RpcTarget`. workerd has other rules for those. */
const NativeFunction = Function;
const isPlainFunction = (value: unknown): value is Callable => value instanceof NativeFunction;

const originals = new SideTable<Callable>();

/**
 * The other side can call a function, reach its own properties, and dispose of it. This does the same on `fn`, in
 * `mapping`. The target is a blank, because a proxy could give no stand-in for a method of a frozen function.
 */
function standInFor(mapping: Mapping, fn: Callable): Callable {
  const standIn = new NativeProxy<Callable>(
    () => {},
    bare<ProxyHandler<Callable>>({
      apply: (_, self, args) => runInMapping(mapping, fn, originals.get(self) ?? self, args),
      get(_, key) {
        const member = fn[key as keyof Callable] as unknown;
        return isPlainFunction(member) ? standInFor(mapping, member) : member;
      },
      getOwnPropertyDescriptor: (_, key) => (hasOwn(fn, key) ? bare({ configurable: true }) : undefined),
      // Cap'n Web calls `dup` as workerd does, and looks for a disposer with `in`.
      has: (_, key) => key in fn,
    }),
  );
  originals.set(standIn, fn);
  return standIn;
}

/**
 * Runs a function that is an argument of an RPC call, such as a workflow's step, in the context of that call.
 * The call itself cannot be patched. But workerd asks each function that it sends for a method `dup`, and sends what
 * that returns instead. Outside a context there is nothing to carry, and `dup` is undefined.
 */
const patchRpcCallbacks: Patch = (realm) => {
  const { prototype } = NativeFunction;
  const isAsked = (realm as Workerd).Cloudflare?.compatibilityFlags?.rpc_params_dup_stubs;
  if (isAsked && !("dup" in prototype) && Object.isExtensible(prototype)) {
    watchAbsentProperty(prototype, "dup", function (this: unknown) {
      const mapping = AsyncContextSnapshot();
      if (mapping !== EMPTY && isPlainFunction(this)) return () => standInFor(mapping, this);
    });
  }
};

export const rpcCallbacks: PatchDeclaration = {
  name: "rpc-callbacks",
  /** @covers Functions that are arguments of workerd's RPC calls. */
  onEngineToo: true,
  apply: patchRpcCallbacks,
};
