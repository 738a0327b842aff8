/** The program that Node, Deno and Bun are started with. Its argument is the path of a payload. */
import { readFileSync } from "node:fs";
import process from "node:process";
import vm from "node:vm";
import type { Payload } from "../model.js";
import { type Evaluate, loadImplementation, runTests } from "./shell-realm.js";

const payload = JSON.parse(readFileSync(process.argv[2]!, "utf8")) as Payload;

const evaluate: Evaluate = ({ name, text }) =>
  vm.runInThisContext(text, { filename: name, importModuleDynamically: vm.constants?.USE_MAIN_CONTEXT_DEFAULT_LOADER });

const probe = await loadImplementation(payload, evaluate);

// testharness.js learns of uncaught errors from events on the global, which Node and Bun do not fire.
const listeners = new Map<string, (event: object) => void>();
process.on("uncaughtException", (error) => listeners.get("error")?.({ error, message: String(error) }));
process.on("unhandledRejection", (reason) => listeners.get("unhandledrejection")?.({ reason }));

runTests(payload, evaluate, probe, { addEventListener: listeners.set.bind(listeners) });
