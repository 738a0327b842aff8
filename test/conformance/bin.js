import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ROOT } from "../support/bundle.js";
import { LOOPBACK_ENV } from "../support/environment.js";

export const BIN = join(ROOT, "dist/conformance.js");
export const POLYFILL = join(ROOT, "dist/async-context.full.min.js");
export const SUITE = join(ROOT, "wpt-style-tests");
export const SHELLS = ["workerd", "node", "deno", "bun", "edge-runtime"];

const scratch = mkdtempSync(join(tmpdir(), "conformance test "));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Writes `files`, a map of path to contents, into a new folder. Returns a function that gives paths in it. */
export function folderOf(files = {}) {
  const root = mkdtempSync(join(scratch, "é #"));
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), contents);
  }
  return (path = "") => join(root, path);
}

/** Runs the bin with `flags`, a map of option to value or values. `report` is what `--json` wrote. */
export async function runBin(flags, { bin = BIN, ...options } = {}) {
  const all = { json: folderOf()("report.json"), ...flags };
  const args = Object.entries(all).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );
  const child = spawn(process.execPath, [bin, ...args], { env: LOOPBACK_ENV, ...options });
  const output = { stdout: "", stderr: "" };
  for (const name in output) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const [code] = await once(child, "close");
  const wroteReport = /^\d+ passed/m.test(output.stdout) && existsSync(all.json);
  return { code, ...output, report: wroteReport ? JSON.parse(readFileSync(all.json, "utf8")) : undefined };
}

/** Each result's status, by test name; a file's own is under its path. */
export const statusesOf = ({ results }) =>
  Object.fromEntries(results.map(({ file, test, status }) => [test ?? file, status]));
