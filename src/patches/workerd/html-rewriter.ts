import { bindCallback, bindsCallback, replaceArgument, viewOf, wrapMethods } from "../../base/bind.js";
import { AsyncContextSnapshot, type Callable, EMPTY, type Mapping } from "../../base/mapping.js";
import { append, apply, bare, construct, forEach, isObject, SideTable } from "../../base/intrinsics.js";
import { type Patch, patchConstructor, patchFunction, patchMethods, type Trap } from "../../base/patch.js";
import { interfaceOf } from "../../base/realm.js";
import { deferPatching } from "../../base/transaction.js";
import type { PatchDeclaration } from "../declaration.js";

/** Repeats a call of `on` or `onDocument` on another rewriter, with handlers that run in `mapping`. */
type Registration = (copy: object, mapping: Mapping) => void;

/** A rewriter from before the install has no entry. It may hold handlers that we never saw, so it is left alone. */
const registrations = new SideTable<Registration[]>();

/**
 * workerd's `HTMLRewriter` calls its handlers in the context of `transform()`. One rewriter may serve overlapping
 * requests, and a handler cannot tell which is calling, so each `transform()` gets a copy with bound handlers.
 */
const patchHtmlRewriter: Patch = (realm) => {
  const NativeRewriter = interfaceOf(realm, "HTMLRewriter") as Callable;
  const patchLater = deferPatching();
  let hasMetElement = false;

  /** The class of elements has no global name. */
  const callHandler: Trap<unknown> = (handler, self, args) => {
    if (!hasMetElement && "onEndTag" in (args[0] as object)) {
      hasMetElement = true;
      patchLater(() => patchFunction(args[0] as object, "onEndTag", bindsCallback));
    }
    return apply(handler, self, args);
  };

  /** The engine reads the selector and the handlers now, and the copies are given what it read. */
  const register =
    (handlersIndex: number): Trap =>
    (native, self, args) => {
      const earlier = registrations.get(self);
      if (!earlier) return apply(native, self, args);
      const handlers = bare<Record<string, unknown>>({});
      if (handlersIndex && isObject(args[0])) args[0] = `${args[0] as unknown as string}`;
      const selector = args[0];
      replaceArgument(args, handlersIndex, (given) =>
        viewOf(
          wrapMethods(given, () => callHandler),
          (handler, key) => (handlers[key] = handler),
        ),
      );
      const result: unknown = apply(native, self, args);
      append(earlier, (copy, mapping) => {
        const bound = viewOf(handlers, (handler) => bindCallback(mapping, handler));
        apply(native, copy, handlersIndex ? [selector, bound] : [bound]);
      });
      return result;
    };

  patchConstructor(realm, "HTMLRewriter", () => (rewriter: object) => registrations.set(rewriter, []));
  patchMethods(realm, { HTMLRewriter: ["on"] }, register(1));
  patchMethods(realm, { HTMLRewriter: ["onDocument"] }, register(0));
  patchMethods(realm, { HTMLRewriter: ["transform"] }, (native, self, args) => {
    const mapping = AsyncContextSnapshot();
    const earlier = mapping !== EMPTY && registrations.get(self);
    if (earlier) {
      self = construct(NativeRewriter, []) as object;
      forEach(earlier, (repeat) => repeat(self, mapping));
    }
    return apply(native, self, args);
  });
};

export const htmlRewriter: PatchDeclaration = {
  name: "html-rewriter",
  /** @covers The handlers of workerd's `HTMLRewriter`. */
  apply: patchHtmlRewriter,
};
