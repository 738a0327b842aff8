// scripts/patch-table.mjs writes this file from the declarations of the patches.

/** The name of a patch, as `disable` takes it. */
export type PatchName =
  | "promise"
  | "await"
  | "schedulers"
  | "events"
  | "abort-signal"
  | "streams"
  | "fetch"
  | "finalization"
  | "html-rewriter"
  | "callbacks"
  | "observers"
  | "xhr"
  | "file-reader"
  | "indexeddb"
  | "loads"
  | "fullscreen"
  | "animations"
  | "offline-audio"
  | "connections"
  | "frames"
  | "rpc-callbacks"
  | "rpc"
  | "durable-objects";
