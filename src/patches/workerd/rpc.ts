import { bindsHandlers, replaceArgument } from "../../base/bind.js";
import { AsyncContextSnapshot, EMPTY } from "../../base/mapping.js";
import { isFunction } from "../../base/intrinsics.js";
import { type Patch, patchFunction, type Trap } from "../../base/patch.js";
import { bindThenable } from "../../base/thenable.js";
import { patchWorkersModule } from "./workers-module.js";
import type { PatchDeclaration } from "../declaration.js";

const bindResult = (handler: unknown): unknown =>
  isFunction(handler) ? (value: unknown) => bindThenable(handler(value)) : handler;

const bindsReactions: Trap<unknown> = (native, self, args) => {
  if (AsyncContextSnapshot() !== EMPTY) {
    replaceArgument(args, 0, bindResult);
    replaceArgument(args, 1, bindResult);
  }
  return bindsHandlers(native, self, args);
};

/**
 * The result of an RPC call, and a stub's property, are thenables that add their reactions in C++, where no hook sees
 * them. An `await` calls their `then`. Their `finally` calls that of a real promise, and so needs no patch.
 */
const patchRpc: Patch = () =>
  patchWorkersModule(({ RpcPromise, RpcProperty }) => {
    for (const { prototype } of [RpcPromise, RpcProperty]) {
      patchFunction(prototype, "then", bindsReactions);
      patchFunction(prototype, "catch", bindsReactions);
    }
  });

export const rpc: PatchDeclaration = {
  name: "rpc",
  /** @covers The results of workerd's RPC calls. */
  apply: patchRpc,
};
