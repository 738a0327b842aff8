/** `XMLHttpRequest` and `FileReader`: one object makes transfer after transfer, and a listener may start the next. */
import { AsyncContextSnapshot, EMPTY, type Mapping } from "../../base/mapping.js";
import { bare, SideTable } from "../../base/intrinsics.js";
import { afterCall, beforeCall, type Patch, patchMethods } from "../../base/patch.js";
import { capture, type Realm } from "../../base/realm.js";
import { holdTask, taskKind, tasks, unlessSynchronous } from "../common/tasks.js";
import type { PatchDeclaration } from "../declaration.js";

/** `XMLHttpRequest.OPENED` and `FileReader.LOADING`: what each is right after a start. */
const STARTED = 1;

/** The events by which one transfer is told from the next. */
const BOUNDS = taskKind(["loadstart", "readystatechange", "loadend"], ["progress"]);
const CLOSING = taskKind(["load", "error", "timeout", "abort", "loadend"]);

interface Transfers {
  current?: Mapping;
  /** The transfer whose closing events are due. They still come if one of their listeners starts the next. */
  closing?: Mapping;
  /** Whether the current one has had its `loadstart`. Another shows that a call which we did not see has replaced it. */
  hasBegun?: boolean;
}

const transfersOf = new SideTable<Transfers>();

function mappingOf(transfers: Transfers, type: string, isStarted: boolean): Mapping | undefined {
  if (type == "loadstart" ? transfers.hasBegun : type == "readystatechange" && isStarted) transfers.current = undefined;
  transfers.hasBegun ||= type == "loadstart";
  if (!isStarted) transfers.closing = transfers.current;
  const mapping = CLOSING[type] ? transfers.closing : transfers.current;
  if (type == "loadend") {
    transfers.closing = undefined;
    if (!isStarted) transfers.current = undefined;
  }
  return unlessSynchronous(mapping);
}

function patchTransfers(realm: Realm, name: string, starters: string[]): void {
  const stateOf = capture<number>(name, "readyState", realm);
  const uploadOf = capture<object>(name, "upload", realm);

  patchMethods(
    realm,
    { [name]: starters },
    afterCall((_, holder: object) => {
      const mapping = AsyncContextSnapshot();
      const known = transfersOf.get(holder);
      if (stateOf(holder) != STARTED || (mapping === EMPTY && !known)) return;
      const transfers = known ?? bare<Transfers>({});
      const upload = uploadOf(holder);
      transfers.current = mapping;
      // A request fires `loadstart` before `send` returns.
      transfers.hasBegun = !!upload;
      transfersOf.set(holder, transfers);
      holdTask(holder, BOUNDS, (type) => mappingOf(transfers, type, stateOf(holder) == STARTED));
      // A listener of ours on the upload would force a CORS preflight.
      if (upload) tasks.set(upload, () => unlessSynchronous(transfers.current));
    }),
  );

  patchMethods(
    realm,
    { [name]: ["abort"] },
    beforeCall((holder) => {
      const transfers = transfersOf.get(holder);
      if (transfers) transfers.current = transfers.closing = undefined;
    }),
  );
}

const patchXhr: Patch = (realm) => patchTransfers(realm, "XMLHttpRequest", ["send"]);

export const xhr: PatchDeclaration = {
  name: "xhr",
  /** @covers The events of an `XMLHttpRequest`. */
  events: [BOUNDS, CLOSING],
  owners: ["XMLHttpRequest", "XMLHttpRequestEventTarget"],
  apply: patchXhr,
};

const patchFileReader: Patch = (realm) =>
  patchTransfers(realm, "FileReader", ["readAsArrayBuffer", "readAsBinaryString", "readAsDataURL", "readAsText"]);

export const fileReader: PatchDeclaration = {
  name: "file-reader",
  /** @covers The events of a `FileReader`. */
  events: [BOUNDS, CLOSING],
  owners: ["FileReader"],
  apply: patchFileReader,
};
