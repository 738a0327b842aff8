import { spawn, type SpawnOptions } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

const cleanups = new Set<() => void>();

process.on("exit", () => [...cleanups].reverse().forEach((cleanup) => cleanup()));

// By default a signal skips the `exit` handlers, which end the runtimes that were started.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
  process.on(signal, () => process.exit(128 + constants.signals[signal]));

/** Returns a function that runs `cleanup` once. If nothing calls it, it is called when this process exits. */
export function atTheLatestOnExit(cleanup: () => void): () => void {
  const run = () => void (cleanups.delete(run) && cleanup());
  cleanups.add(run);
  return run;
}

export function scratchFolder(): { path: string; remove(): void } {
  const path = mkdtempSync(join(tmpdir(), "async-context-"));
  return { path, remove: atTheLatestOnExit(() => rmSync(path, { recursive: true, force: true, maxRetries: 10 })) };
}

export interface Child {
  /** Resolves with an account of how the program ended. */
  exited: Promise<string>;
  /** The first output of the program. */
  firstOutput: Promise<string>;
  /** Its output, line by line. Call this before anything is awaited. */
  lines(): AsyncIterable<string>;
  /** Ends the program and all that it started. */
  kill(): Promise<unknown>;
}

const STDERR_KEPT = 2000;

export function startChild(command: string, args: string[], env: SpawnOptions["env"] = {}, signal = "SIGKILL"): Child {
  const ownGroup = process.platform != "win32";
  const child = spawn(command, args, {
    stdio: ["ignore", "pipe", "pipe"],
    detached: ownGroup,
    env: { ...process.env, NO_PROXY: "127.0.0.1,localhost", no_proxy: "127.0.0.1,localhost", ...env },
  });
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr = (stderr + chunk).slice(-STDERR_KEPT)));
  const exited = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("exit", (code, cause) => resolve(`${command} ended with ${cause ?? `code ${code}`}. ${stderr}`.trim()));
  });
  const end = atTheLatestOnExit(() => {
    try {
      if (child.pid) process.kill(ownGroup ? -child.pid : child.pid, signal);
    } catch {
      // It has ended already.
    }
  });
  return {
    exited,
    firstOutput: new Promise((resolve) => child.stdout.on("data", (chunk) => resolve(String(chunk)))),
    lines: () => createInterface({ input: child.stdout }),
    kill: () => (end(), exited),
  };
}
