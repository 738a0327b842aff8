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

/** Pipes take the stream for a while, and stop with chunks left in its queue. Reads come in between. */
function piped({ check, random, read }) {
  let reader, stop;
  const stream = new ReadableStream(
    {
      async pull(controller) {
        const chunk = { context: read(), reader };
        await sleep(random(3));
        controller.enqueue(chunk);
        for (let extra = random(3); extra; extra--) controller.enqueue({});
      },
    },
    { highWaterMark: 0 },
  );
  const stopPipe = () => stop?.abort();
  async function readOne(task) {
    stopPipe();
    if (!reader && stream.locked) return;
    const own = (reader ??= stream.getReader());
    const { value } = await own.read();
    // A pull for an earlier reader or pipe may deliver its chunk to this read.
    if (value.reader === own) check("pull", [task], value.context);
  }
  return {
    "read four times": (task) => [1, 2, 3, 4].forEach(() => quietly(readOne(task))),
    read: (task) => quietly(readOne(task)),
    pipe(task) {
      reader?.releaseLock();
      quietly(reader?.closed);
      reader = undefined;
      if (stream.locked) return;
      const { signal } = (stop = new AbortController());
      let left = 1 + random(4);
      const write = () => (check("write", [task]), --left || stopPipe(), sleep(random(3)));
      const size = () => (check("size", [task]), 1);
      quietly(
        stream.pipeTo(new WritableStream({ write }, { highWaterMark: 1, size }), { signal, preventCancel: true }),
      );
    },
  };
}

/** One branch of a teed stream is piped and the other is read. While the pipe runs ahead, every pull is the pipe's. */
function teed({ check, random }) {
  let piper;
  let [pulls, reads] = [0, 0];
  const readers = [];
  async function pull(controller) {
    // Each branch keeps one chunk in its queue, so the reads and that refill account for this many pulls.
    const canBeRead = ++pulls <= reads + 1;
    check("pull", canBeRead ? [piper, ...readers] : [piper]);
    await sleep(1 + random(3));
    if (pulls < 30) controller.enqueue(pulls);
    else controller.close();
  }
  const [left, right] = new ReadableStream({ pull }, { highWaterMark: 0 }).tee();
  const reader = right.getReader();
  return {
    pipe(task) {
      piper ??= task;
      quietly(left.pipeTo(new WritableStream()));
    },
    read(task) {
      reads++;
      readers.push(task);
      quietly(reader.read());
    },
  };
}

/** A transformer that has any subset of its callbacks. Each chunk is the name of the task that wrote it. */
function transform({ check, random }) {
  let closer;
  const transformer = { flush: () => check("flush", [closer]) };
  if (random(2)) {
    transformer.transform = async (task, controller) => {
      check("transform", [task]);
      await sleep(random(3));
      controller.enqueue(task);
    };
  }
  const measuring = (highWaterMark) => ({ highWaterMark, size: (task) => (check("size", [task]), 1) });
  const { readable, writable } = new TransformStream(transformer, measuring(1), measuring(random(2) ? 1 : 20));
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const write = (task) => quietly(writer.write(task));
  return {
    write,
    "write again": write,
    read: () => quietly(reader.read()),
    "read again": () => quietly(reader.read()),
    close(task) {
      closer ??= task;
      quietly(writer.close());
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

export default { readable, writable, piped, teed, transform, signals };
