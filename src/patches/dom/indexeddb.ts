import { afterCall, type Patch, patchMethods } from "../../base/patch.js";
import { capture } from "../../base/realm.js";
import { startTask, taskKind } from "../common/tasks.js";
import type { PatchDeclaration } from "../declaration.js";

const REQUEST = taskKind(["success", "error"], ["upgradeneeded", "blocked"]);
const TRANSACTION = taskKind(["complete", "abort"]);

const QUERIES = ["count", "get", "getKey", "getAll", "getAllKeys", "getAllRecords", "openCursor", "openKeyCursor"];
/** Firefox's old names for the same functions. */
const ALIASES = ["mozGetAll", "mozGetAllKeys"];

const patchIndexedDB: Patch = (realm) => {
  const requestOf = capture<IDBRequest>("IDBCursor", "request", realm);
  patchMethods(
    realm,
    {
      IDBFactory: ["open", "deleteDatabase"],
      IDBObjectStore: ["add", "put", "delete", "clear", ...QUERIES, ...ALIASES],
      IDBIndex: [...QUERIES, ...ALIASES],
      IDBCursor: ["update", "delete", "advance", "continue", "continuePrimaryKey"],
    },
    // Moving a cursor returns nothing: it restarts the cursor's own request.
    afterCall((request: IDBRequest | undefined, self) => startTask(request ?? requestOf(self)!, REQUEST)),
  );
  patchMethods(
    realm,
    { IDBDatabase: ["transaction"] },
    afterCall((transaction: IDBTransaction) => startTask(transaction, TRANSACTION)),
  );
};

export const indexedDB: PatchDeclaration = {
  name: "indexeddb",
  /** @covers The events of IndexedDB's requests and transactions. */
  events: [REQUEST, TRANSACTION],
  owners: ["IDBRequest", "IDBOpenDBRequest", "IDBTransaction", "IDBDatabase"],
  apply: patchIndexedDB,
};
