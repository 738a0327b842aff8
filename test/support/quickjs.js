#!/usr/bin/env node
/** `quickjs.js FILE` is a shell for QuickJS, which Debian lacks. It offers the file nothing but `print`. */
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { getQuickJS } from "quickjs-emscripten";

const [file] = process.argv.slice(2);
const runtime = (await getQuickJS()).newRuntime();
runtime.setModuleLoader(
  (path) => readFileSync(path, "utf8"),
  (importer, specifier) => posix.join(posix.dirname(importer), specifier),
);
const context = runtime.newContext();
const print = context.newFunction("print", (text) => console.log(context.getString(text)));
context.setProp(context.global, "print", print);
context.unwrapResult(context.evalCode(readFileSync(file, "utf8"), file, { type: "global" }));
context.unwrapResult(runtime.executePendingJobs());
