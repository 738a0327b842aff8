// Runs in every runtime, and is not compiled itself.
import { NoVariable, runPrograms } from "../support/programs/run.js";
import { nextTask } from "../support/sleep.js";

const MICROTASKS_WATCHED = 150;

async function runSample(sample, variable, fault) {
  const trace = [];
  const waiting = [];
  let microtask = 0;
  const expect = (context, where) => variable.get() === context || fault(`${variable.get()} for ${context} ${where}`);
  const logIn =
    (context) =>
    (...values) => {
      trace.push(`${microtask}: ${JSON.stringify(values)}`);
      expect(context, `at ${trace.length}, ${trace.at(-1)}`);
      return values[0];
    };
  const log = logIn("A");
  const outside = (act) => void waiting.push(act);
  const tools = {
    log,
    logB: logIn("B"),
    read: () => variable.get(),
    inB: (fn) => variable.run("B", fn),
    outside,
    later: (value) => new Promise((resolve) => outside(() => resolve(value))),
    rejected: (reason = "rejected") => new Promise((_, reject) => outside(() => reject(reason))),
    stored: (value, context = "A") => ({ then: (resolve) => (logIn(context)("then"), outside(() => resolve(value))) }),
    resource: (kind, act) => ({ [Symbol[kind] ?? Symbol.for(`Symbol.${kind}`)]: () => (log(kind), act?.()) }),
    iterable(kind, values, overrides) {
      const give = (result) => (kind === "iterator" ? result : tools.later(result));
      const iterator = {
        next: (...args) => (log("next", args), give({ done: !values.length, value: values.shift() })),
        return: (...args) => (log("return", args), give({ done: true })),
        ...overrides,
      };
      return { [Symbol[kind]]: () => (log(kind), iterator) };
    },
  };
  // Counts microtasks, and sees a context that stays current after a job.
  async function watch() {
    for (microtask = 0; microtask < MICROTASKS_WATCHED; microtask++) expect(await undefined, "between jobs");
  }

  let done = false;
  watch();
  variable
    .run("A", () => sample(tools))
    .catch((error) => fault(`threw ${error}`, true))
    .then(() => (done = true));
  for (await nextTask(); !done; await nextTask()) {
    if (!waiting.length) return fault("never ended", true);
    watch();
    variable.run("outside", waiting.shift());
  }
  return trace;
}

async function runSamples(samples, Variable, faults) {
  const traces = {};
  for (const [name, sample] of Object.entries(samples)) {
    const fault = (text, always) => (always || Variable !== NoVariable) && faults.push(`${name}: ${text}`);
    traces[name] = await runSample(sample, new Variable(), fault);
  }
  return traces;
}

function compareTraces(expected, actual, faults) {
  for (const [name, trace] of Object.entries(expected)) {
    const index = [...trace, undefined].findIndex((entry, i) => entry !== actual[name][i]);
    if (index >= 0) faults.push(`${name}: logged ${actual[name][index]} for ${trace[index]} at ${index + 1}`);
  }
}

const evaluate = (script) => new Function(`let result;\n${script}\nreturn result`)();

/** Turns the scripts into functions. workerd allows that only while it starts. */
export function prepare({ samples, disposal, programs, uncompiledPrograms }) {
  let plainDisposal;
  try {
    plainDisposal = evaluate(disposal.plain);
  } catch {
    // This engine has no `using`. `hasUsing` reports that.
  }
  return {
    hasUsing: !!plainDisposal,
    samples: { ...evaluate(samples.plain), ...plainDisposal },
    compiledSamples: { ...evaluate(samples.compiled), ...evaluate(disposal.compiled) },
    programs: evaluate(programs.plain),
    compiledPrograms: evaluate(programs.compiled),
    uncompiledPrograms: evaluate(uncompiledPrograms),
  };
}

/** Uncompiled functions call compiled ones and are called by them, and programs of both kinds share the queue. */
async function checkMixed({ compiledSamples, compiledPrograms, uncompiledPrograms }, Variable, faults) {
  const around = (sample) => async (tools) => {
    const later = async (value) => {
      const expected = tools.read();
      await 0;
      await tools.later();
      if (tools.read() !== expected) faults.push(`an uncompiled function read ${tools.read()} for ${expected}`);
      return value;
    };
    await sample({ ...tools, later });
    await 0;
    tools.log("after");
  };
  const samples = Object.entries(compiledSamples).map(([name, sample]) => [`mixed ${name}`, around(sample)]);
  await runSamples(Object.fromEntries(samples), Variable, faults);
  const programs = uncompiledPrograms.flatMap((program, index) => [program, compiledPrograms[index]]);
  faults.push(...(await runPrograms(programs, Variable)).faults);
}

/** Runs the code as written on the bare engine, then compiled: before the install, and after `load` has made it. */
export async function checkExactness(code, load, mixed) {
  const faults = [];
  const traces = await runSamples(code.samples, NoVariable, faults);
  const bare = await runPrograms(code.programs, NoVariable);
  compareTraces(traces, await runSamples(code.compiledSamples, NoVariable, faults), faults);

  const { AsyncContext, backing } = await load();
  compareTraces(traces, await runSamples(code.compiledSamples, AsyncContext.Variable, faults), faults);
  const { reads, lost, wrong, order, ...result } = await runPrograms(code.compiledPrograms, AsyncContext.Variable);
  faults.push(...result.faults);
  if (mixed) await checkMixed(code, AsyncContext.Variable, faults);
  return { backing, reads, lost, wrong, sameOrder: order === bare.order, faults, hasUsing: code.hasUsing };
}
