// A classic script, for a frame or a dedicated worker.
import { compareWithBareEngine } from "../support/programs/compare.js";
import { programsModule } from "../support/programs/generate.js";

const SCRIPT = "/dist/async-context.min.js";

async function loadScript() {
  if (globalThis.importScripts) importScripts(SCRIPT);
  else
    await new Promise((onload, onerror) =>
      document.head.append(Object.assign(document.createElement("script"), { src: SCRIPT, onload, onerror })),
    );
  return AsyncContext;
}

const programs = new Function(programsModule().replace("export default", "return"))();
compareWithBareEngine(programs, loadScript)
  .catch(String)
  .then((result) => (globalThis.parent ?? globalThis).postMessage(result));
