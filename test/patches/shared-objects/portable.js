/** Subjects that every runtime has. */
import { sleep } from "../../support/sleep.js";

const ignore = () => {};
const quietly = (promise) => void promise?.catch(ignore);

/** Each chunk says in which context it was made. The first chunk of a pull goes to the read that caused the pull. */
function readable({ check, random, read }) {
  const stream = new ReadableStream(
    {
      async pull(controller) {
        const context = read();
        await sleep(random(3));
        controller.enqueue(context);
        if (random(3) == 0) controller.enqueue("default");
      },
    },
    { highWaterMark: 0 },
  );
  const reader = stream.getReader();
  const readOne = (task) => quietly(reader.read().then(({ value }) => check("pull", [task], value)));
  return {
    read: readOne,
    "read again": readOne,
    "cancel the locked stream": () => quietly(stream.cancel()),
    "pipe the locked stream": () => quietly(stream.pipeTo(new WritableStream())),
  };
}

function writable({ check, random }) {
  let closer, aborter;
  const stream = new WritableStream({
    write: (task) => (check("write", [task]), sleep(random(5))),
    close: () => check("close", [closer]),
    abort: () => check("abort", [aborter]),
  });
  const writers = [stream.getWriter()];
  const write = (task) => quietly(writers.at(-1).write(task));
  return {
    write,
    "write again": write,
    "write with an old writer": (task) => quietly(writers[0].write(task)),
    "change writers"() {
      quietly(writers.at(-1).closed);
      writers.at(-1).releaseLock();
      writers.push(stream.getWriter());
    },
    "close or abort the locked stream": () => quietly(random(2) ? stream.close() : stream.abort()),
    end(task) {
      if (random(2)) ((closer ??= task), quietly(writers.at(-1).close()));
      else ((aborter ??= task), quietly(writers.at(-1).abort()));
      quietly(writers.at(-1).closed);
    },
  };
}

function signals({ check, random, interrupt }) {
  const owners = new Map();
  const controllers = [];
  const listen = (signal) =>
    signal.addEventListener("abort", () => {
      const source = [...owners.keys()].find(({ reason }) => reason === signal.reason);
      check("abort", [owners.get(source)]);
      interrupt();
    });
  const kept = [];
  return {
    timeout(task) {
      const signal = AbortSignal.timeout(random(40));
      owners.set(signal, task);
      listen(signal);
    },
    any() {
      const controller = new AbortController();
      controllers.push(controller);
      kept.push(AbortSignal.any([controller.signal, ...[...owners.keys()].filter(({ aborted }) => !aborted)]));
      listen(kept.at(-1));
    },
    abort: () => controllers.pop()?.abort(),
  };
}

export default { readable, writable, signals };
