/** `ReadableStream.from` makes an iterator the source of a stream: its `next` is the pull, and its `return` the cancel. */
import { replaceArgument, wrapMethods } from "../../base/bind.js";
import { runInMapping } from "../../base/mapping.js";
import { apply } from "../../base/intrinsics.js";
import { patchFunction, type Trap } from "../../base/patch.js";
import type { PatchDeclaration } from "../declaration.js";
import { link, newFlow } from "./flows.js";
import { mappingOfCallback } from "./streams.js";

const makesStream: Trap = (native, self, args) => {
  const flow = newFlow();
  const trapFor =
    (key: string): Trap<unknown> =>
    (method, iterator, rest) =>
      runInMapping(mappingOfCallback(key == "next" ? "pull" : "cancel", flow, flow), method, iterator, rest);
  const makesIterator: Trap<unknown> = (method, iterable, rest) => wrapMethods(apply(method, iterable, rest), trapFor);

  replaceArgument(args, 0, (iterable) => wrapMethods(iterable, () => makesIterator));
  const stream = apply(native, self, args) as object;
  link((flow.stream = stream), flow);
  return stream;
};

export const streamsFrom: PatchDeclaration = {
  name: "streams",
  /** @covers The iterator of `ReadableStream.from`. */
  onEngineToo: true,
  apply: (realm) => patchFunction(realm.ReadableStream, "from", makesStream),
};
