/** The program that Node, Deno and Bun are started with. Its argument is the path of a payload. */
import { readFileSync } from "node:fs";
import { request } from "node:http";
import process from "node:process";
import vm from "node:vm";
import type { Payload } from "../model.js";
import type { Post } from "./probe.js";
import { type Evaluate, loadImplementation, runTests } from "./shell-realm.js";

const payload = JSON.parse(readFileSync(process.argv[2]!, "utf8")) as Payload;

const evaluate: Evaluate = ({ name, text }) =>
  vm.runInThisContext(text, { filename: name, importModuleDynamically: vm.constants?.USE_MAIN_CONTEXT_DEFAULT_LOADER });

/** Node's `fetch` is built on the global `Promise`, which the implementation may have replaced. */
const post: Post = (url, body, settled) =>
  request(url, { method: "POST", agent: false }, (response) => response.resume())
    .on("error", settled)
    .on("close", settled)
    .end(body);

const probe = await loadImplementation(payload, evaluate, post);

// testharness.js learns of uncaught errors from events on the global, which Node and Bun do not fire.
const listeners = new Map<string, (event: object) => void>();
process.on("uncaughtException", (error) => listeners.get("error")?.({ error, message: String(error) }));
process.on("unhandledRejection", (reason) => listeners.get("unhandledrejection")?.({ reason }));

runTests(payload, evaluate, probe, { addEventListener: listeners.set.bind(listeners) });
