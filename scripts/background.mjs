/** Starts a process that takes only the processor time which others leave. */
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { constants, getPriority, setPriority } from "node:os";

/** Any lower, and a test with a timeout of its own would starve while a browser starts. */
const NICENESS = 7;

const running = new Set();

// A process in a session of its own does not hear the terminal's signals.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => {
    for (const child of running) child.kill(signal);
    process.exit(128 + constants.signals[signal]);
  });
}

/**
 * Linux shares its time among sessions first, and each browser runs in a session of its own. So the process gets one too,
 * and the priority of that session is lowered as well. https://man7.org/linux/man-pages/man7/sched.7.html
 */
export function spawnInBackground(command, args, options) {
  const child = spawn(command, args, { ...options, detached: process.platform == "linux" });
  running.add(child);
  child.on("close", () => running.delete(child));
  try {
    setPriority(child.pid, Math.max(NICENESS, getPriority()));
    if (process.platform == "linux") writeFileSync(`/proc/${child.pid}/autogroup`, `${NICENESS}`);
  } catch {
    // The process runs at its normal priority, which only makes the others slower.
  }
  return child;
}
