import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { SUITE } from "./assets.js";
import { messageOf, SetupError } from "./errors.js";
import { type Scope, SCOPES } from "./model.js";
import { checkRuntimeName, ENGINES } from "./runtimes/index.js";

export const HELP = `Usage: async-context-conformance [options]

Runs the AsyncContext conformance suite on an implementation.

  --script FILE      the implementation: a classic script or an ES module. With none, the bare engine
  --runtime NAME     ${ENGINES.join(", ")}.
                     workerd+FLAG adds a compatibility flag, and workerd+YYYY-MM-DD sets the compatibility date.
                     Repeatable. Default: node, unless --shell is given
  --shell COMMAND    run the language and object tests in any JavaScript shell, as in --shell "qjs --std".
                     The path of a file is added to the command. Repeatable
  --filter TEXT      only the files whose path has TEXT or, if none has, the tests whose name has. Repeatable
  --scope NAME       only this global: ${SCOPES.join(", ")}.
                     Repeatable
  --expect FILE      expected failures, as JSON
  --json FILE        write the results as JSON
  --html FILE        write the results as one page: a matrix of tests by runtime
  --tests DIR        run this folder of tests in place of the package's own
  --timeout SECONDS  how long a test may take; six times that under "META: timeout=long". Default: 10
  --bail             stop after the first file with an unexpected result
  -h, --help         show this

Exit code: 0 if every result was expected, 1 if one was not, 2 if the suite could not run.`;

const MAX_TIMEOUT_SECONDS = 3600;

function parse(args: string[]) {
  try {
    return parseArgs({
      args,
      options: {
        script: { type: "string" },
        runtime: { type: "string", multiple: true },
        shell: { type: "string", multiple: true },
        filter: { type: "string", multiple: true },
        scope: { type: "string", multiple: true },
        expect: { type: "string" },
        json: { type: "string" },
        html: { type: "string" },
        tests: { type: "string" },
        timeout: { type: "string" },
        bail: { type: "boolean" },
        help: { type: "boolean", short: "h" },
      },
    }).values;
  } catch (error) {
    throw new SetupError(`${messageOf(error)}\n\n${HELP}`);
  }
}

export function readOptions(args: string[]) {
  const values = parse(args);
  const {
    shell = [],
    runtime = shell.length ? [] : ["node"],
    filter = [],
    scope = SCOPES,
    tests = SUITE,
    timeout = "10",
    ...rest
  } = values;
  // An unset shell variable would otherwise test the bare engine, or drop a report, without a word.
  for (const [name, value] of Object.entries(values))
    if ([value].flat().includes("")) throw new SetupError(`--${name} was given an empty value.`);
  runtime.forEach(checkRuntimeName);
  for (const name of scope)
    if (!SCOPES.includes(name as Scope)) throw new SetupError(`Unknown scope "${name}"; known: ${SCOPES.join(", ")}.`);
  const seconds = Number(timeout);
  if (!(seconds >= 1 && seconds <= MAX_TIMEOUT_SECONDS))
    throw new SetupError(`--timeout is "${timeout}"; give seconds, from 1 to ${MAX_TIMEOUT_SECONDS}.`);
  return {
    ...rest,
    runtimes: [...new Set(runtime)],
    shells: [...new Set(shell)],
    filters: filter,
    scopes: scope as readonly Scope[],
    tests: resolve(tests),
    timeoutMs: seconds * 1000,
    isWholeSuite: !values.filter && !values.scope,
  };
}

export type Options = ReturnType<typeof readOptions>;
