/**
 * The `toggle` event of a popover, a dialog or a `<details>`, and a dialog's `close`.
 *
 * https://github.com/tc39/proposal-async-context/blob/master/web-integration/html__events.md#4111---the-details-element
 */
import { AsyncContextSnapshot, EMPTY } from "../../../base/mapping.js";
import { apply, bare, forEach, SideTable } from "../../../base/intrinsics.js";
import { beforeCall, type Patch, patchAccessors, patchMethods, type Trap } from "../../../base/patch.js";
import { capture } from "../../../base/realm.js";
import { onUninstall } from "../../../base/transaction.js";
import { addListener, removeListener, targetOf, taskKind } from "../../common/tasks.js";
import type { PatchDeclaration } from "../../declaration.js";
import { disconnect, matches, newObserver, observe, takeRecords } from "../nodes.js";
import { expectEvent, forgetExpected, SOON } from "./expectations.js";

const newStateOf = capture<string>("ToggleEvent", "newState");
const isCancelled = capture<boolean>("Event", "defaultPrevented");
const attributeOf = capture<string>("MutationRecord", "attributeName");
const isOpen = capture<boolean>("HTMLDetailsElement", "open");

const isNoted = new SideTable<true>();

/** However a popover or a dialog is toggled, it first gets a synchronous `beforetoggle`, in the context of the cause. */
function noteToggle(event: Event): void {
  if (!event.isTrusted || isNoted.get(event)) return;
  isNoted.set(event, true);
  const element = targetOf(event)!;
  expectEvent(element, "toggle", { isMerged: true, isOwn: () => !isCancelled(event), lifetime: SOON });
  if (newStateOf(event) == "closed" && matches(element, "dialog[open]")) expectEvent(element, "close");
}

const watchToggles = (target: unknown): unknown => addListener(target, "beforetoggle", noteToggle, true);

/** A `<details>` gets no such event, so an observer tells whether anyone else has changed it since. */
const opensDetails: Trap = (native, details, args) => {
  const wasOpen = isOpen(details);
  apply(native, details, args);
  if (isOpen(details) === wasOpen) return;
  if (AsyncContextSnapshot() === EMPTY) return forgetExpected(details, "toggle");
  let isChanged = false;
  const inspect = (records: MutationRecord[]): void =>
    forEach(records, (record) => (isChanged ||= attributeOf(record) == "open"));
  const observer = newObserver((records) => (inspect(records), isChanged && disconnect(observer)));
  observe(observer, details, bare({ attributes: true }));
  function isOwn(): boolean {
    inspect(takeRecords(observer)!);
    disconnect(observer);
    return !isChanged;
  }
  expectEvent(details, "toggle", { isMerged: true, isOwn, lifetime: SOON });
};

const patchToggles: Patch = (realm) => {
  if (!realm.document) return;
  watchToggles(realm);
  onUninstall(() => removeListener(realm, "beforetoggle", noteToggle, true));
  // The event does not leave a shadow root.
  patchMethods(
    realm,
    {
      HTMLElement: ["showPopover", "hidePopover", "togglePopover"],
      HTMLDialogElement: ["show", "showModal", "close", "requestClose"],
    },
    beforeCall(watchToggles),
  );
  patchAccessors(realm, { HTMLDetailsElement: ["open"] }, "set", opensDetails);
};

export const toggles: PatchDeclaration = {
  name: "toggles",
  /** @covers The `toggle` event of a popover, a dialog or a `<details>`, and a dialog's `close`. */
  events: [taskKind(["toggle", "close"])],
  owners: ["HTMLElement"],
  apply: patchToggles,
};
