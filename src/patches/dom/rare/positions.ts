/** Calls that move an element's scroll position, or the selection in a text field. */
import { AsyncContextSnapshot, EMPTY } from "../../../base/mapping.js";
import { apply, forEach } from "../../../base/intrinsics.js";
import { type Patch, patchAccessors, patchMethods, type Trap } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { taskKind } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";
import { expectEvent, expectsOnChange, forgetExpected, SOON } from "./expectations.js";

const SCROLL_TYPES = ["scroll", "scrollend"];

const topOf = capture<number>("Element", "scrollTop");
const leftOf = capture<number>("Element", "scrollLeft");
const positionOf = (element: object): string => `${topOf(element)} ${leftOf(element)}`;

/** A smooth scroll has not moved when the call returns, so it is not followed. */
const scrolls: Trap = (native, element, args) => {
  if (AsyncContextSnapshot() === EMPTY) {
    forEach(SCROLL_TYPES, (type) => forgetExpected(element, type));
    return apply(native, element, args);
  }
  const before = positionOf(element);
  const result: unknown = apply(native, element, args);
  const after = positionOf(element);
  const terms = { isMerged: true, isOwn: () => positionOf(element) == after, lifetime: SOON };
  if (after != before) forEach(SCROLL_TYPES, (type) => expectEvent(element, type, terms));
  return result;
};

const patchScrolling: Patch = (realm) => {
  patchMethods(realm, { Element: ["scroll", "scrollTo", "scrollBy"] }, scrolls);
  patchAccessors(realm, { Element: ["scrollTop", "scrollLeft"] }, "set", scrolls);
};

export const scrolling: PatchDeclaration = {
  name: "scrolling",
  /** @covers The `scroll` and `scrollend` events of an element that a call scrolls at once. */
  events: [taskKind(SCROLL_TYPES)],
  owners: ["Element", "HTMLElement"],
  apply: patchScrolling,
};

const patchSelection: Patch = (realm) => {
  for (const name of ["HTMLInputElement", "HTMLTextAreaElement"]) {
    const startOf = capture<number>(name, "selectionStart", realm);
    const endOf = capture<number>(name, "selectionEnd", realm);
    const selects = expectsOnChange("select", (field) => `${startOf(field)} ${endOf(field)}`, SOON);
    patchMethods(realm, { [name]: ["select", "setSelectionRange", "setRangeText"] }, selects);
    patchAccessors(realm, { [name]: ["selectionStart", "selectionEnd"] }, "set", selects);
  }
};

export const selection: PatchDeclaration = {
  name: "selection",
  /** @covers The `select` event of a text field. */
  events: [taskKind(["select"])],
  owners: ["HTMLElement"],
  apply: patchSelection,
};
