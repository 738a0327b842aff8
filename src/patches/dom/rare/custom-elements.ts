/**
 * Most calls run the reactions of custom elements before they return. A few leave them to the *backup queue*, which is
 * one microtask for all that has gathered, so every reaction would read the context of the first.
 *
 * https://html.spec.whatwg.org/multipage/custom-elements.html#backup-element-queue
 */
import { wrapCallback } from "../../../base/bind.js";
import { AsyncContextSnapshot, type Callable, EMPTY, type Mapping, runInMapping } from "../../../base/mapping.js";
import {
  apply,
  bare,
  deleteProperty,
  getOwnPropertyDescriptor,
  isFunction,
  isObject,
  SideTable,
  tryDefineProperty,
} from "../../../base/intrinsics.js";
import { type Patch, patchMethods, type Trap } from "../../../base/patch.js";
import { capture, ownerOf } from "../../../base/realm.js";
import { addListener, removeListener, targetOf } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";

const { setTimeout } = globalThis;
const isCancelled = capture<boolean>("Event", "defaultPrevented");

interface Reset {
  event: Event;
  mapping: Mapping;
  next: Reset | undefined;
}

/** What an element knows of its form: the resets whose reactions have not run yet, as a linked list. */
interface Association {
  oldest?: Reset;
  newest?: Reset;
  end(): void;
}

const associations = new SideTable<Association>();

/** A form's `reset` event is dispatched synchronously, in the context of the cause. */
function associate(element: object, form: unknown): void {
  associations.get(element)?.end();
  const association: Association = bare({ end: () => removeListener(form, "reset", noteReset, true) });
  associations.set(element, association);
  addListener(form, "reset", noteReset, true);

  function noteReset(event: Event): void {
    if (!event.isTrusted || targetOf(event) !== form) return;
    const reset = { event, mapping: AsyncContextSnapshot(), next: undefined };
    if (association.oldest) association.newest!.next = reset;
    else {
      association.oldest = reset;
      // A cancelled reset has no reaction to release it.
      setTimeout(() => (association.oldest = association.newest = undefined));
    }
    association.newest = reset;
  }
}

function takeReset(element: unknown): Mapping {
  const association = associations.get(element);
  let reset = association?.oldest;
  while (reset && isCancelled(reset.event)) reset = reset.next;
  if (association) association.oldest = reset?.next;
  return reset?.mapping ?? EMPTY;
}

/** Gives the next read of `prototype[key]` what `replace` makes of it. Returns a function that calls that off. */
function replaceNextRead(prototype: object, key: string, replace: (callback: unknown) => unknown): () => void {
  const own = getOwnPropertyDescriptor(prototype, key);
  function restore(): void {
    if (isPending && own) tryDefineProperty(prototype, key, bare(own));
    else if (isPending) deleteProperty(prototype, key);
    isPending = false;
  }
  function get(): unknown {
    restore();
    return replace(prototype[key as keyof object]);
  }
  let isPending = tryDefineProperty(prototype, key, bare({ get, configurable: true }));
  return restore;
}

const wrapReset = (callback: unknown): unknown =>
  isFunction(callback)
    ? wrapCallback(callback, (fn, element, args) => runInMapping(takeReset(element), fn, element, args))
    : callback;

/** The class need not have this callback. Anything else that is no function is left for the engine to refuse. */
const wrapAssociated = (callback: unknown = () => {}): unknown =>
  isFunction(callback)
    ? wrapCallback(callback, (fn: Callable, element, args) => {
        associate(element as object, args[0]);
        return apply(fn, element, args);
      })
    : callback;

/** `define` reads each callback once, and keeps it. The class is as it was by the time that any element is made. */
const defines: Trap = (native, registry, args) => {
  const Class = args.length > 1 && args[1];
  const prototype: unknown = isFunction(Class) && getOwnPropertyDescriptor(Class, "prototype")?.value;
  if (!isObject(prototype) || !ownerOf(prototype, "formResetCallback")) return apply(native, registry, args);
  const restoreAssociated = replaceNextRead(prototype, "formAssociatedCallback", wrapAssociated);
  const restoreReset = replaceNextRead(prototype, "formResetCallback", wrapReset);
  try {
    return apply(native, registry, args);
  } finally {
    restoreAssociated();
    restoreReset();
  }
};

const patchCustomElements: Patch = (realm) => {
  patchMethods(realm, { CustomElementRegistry: ["define"] }, defines);
  // A style map does not say whose it is, so the reactions that it causes get the empty context.
  patchMethods(realm, { StylePropertyMap: ["set", "append", "delete", "clear"] }, (native, map, args) =>
    runInMapping(EMPTY, native, map, args),
  );
};

export const customElements: PatchDeclaration = {
  name: "custom-elements",
  /** @covers The reactions of custom elements that a reset button or `attributeStyleMap` causes. */
  apply: patchCustomElements,
};
