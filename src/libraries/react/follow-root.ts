import React from "react";
import { merge } from "./causes.js";
import { Effects } from "./effects.js";
import { isKnownRoot, isReact18, type Root } from "./internals.js";
import { syncLanes } from "./lanes.js";
import { Ledger } from "./ledger.js";
import { ScheduledRenders } from "./scheduled-renders.js";
import { type CauseOfRender, precedeSyncRender } from "./sync-renders.js";
import { warnOnce } from "./warn.js";

/** Calls `write` just before each write to a field of the root, and `read` just before each read. */
function watch<Key extends keyof Root>(
  root: Root,
  key: Key,
  { write, read }: { write(value: Root[Key]): void; read?(): void },
): void {
  let value = root[key];
  Object.defineProperty(root, key, {
    get() {
      read?.();
      return value;
    },
    set(next: Root[Key]) {
      write(next);
      value = next;
    },
  });
}

export function followRoot(root: Partial<Root>): void {
  if (!isKnownRoot(root)) {
    const reason = `A root of React ${React.version} has an unknown shape, so it is not followed.`;
    return warnOnce(`${reason} This entry knows React 18 and 19.`, "warnings");
  }
  // This copy of the package, or another, follows it already.
  if (Object.getOwnPropertyDescriptor(root, "pendingLanes")?.set) return;

  const ledger = new Ledger(root);
  const effects = new Effects(ledger);
  const causeOfRender: CauseOfRender = (lanes) => merge(effects.waitingCause, ledger.causeOf(lanes));
  const renders = new ScheduledRenders(root, causeOfRender);
  const precede = (isCertain: boolean) => precedeSyncRender(root, causeOfRender, isCertain);
  let isCommitting = false;

  watch(root, "pendingLanes", {
    write(lanes) {
      ledger.notePending(lanes, renders.running);
      if (isReact18(root) && lanes & syncLanes(root)) precede(false);
    },
    // React 19 also queues its microtask at the end of a commit. If effects are left for later, this read is the sign.
    read() {
      if (isCommitting) precede(false);
      isCommitting = false;
    },
  });
  watch(root, "current", {
    write(tree) {
      renders.noteCommit();
      effects.bind(tree);
      isCommitting = !isReact18(root) && !!effects.waitingCause;
    },
  });
  watch(root, "expiredLanes", { write: () => ledger.noteExpired() });
  watch(root, "entangledLanes", { write: () => ledger.noteEntangled() });
  watch(root, "callbackNode", { write: (task) => renders.bind(task) });
  renders.bind(root.callbackNode);
  if (isReact18(root)) return;
  watch(root, "pingedLanes", { write: () => ledger.isFinishing || precede(true) });
  watch(root, "pooledCacheLanes", { write: () => precede(false) });
}
