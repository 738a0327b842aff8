/**
 * The first script in every realm. It takes what it needs from the platform before the implementation can patch it,
 * watches testharness.js, and posts the outcomes to the runner.
 */
import { type Assignment, type Outcome, type Progress, PROGRESS_PATH, type Status } from "../model.js";

/** The parts of testharness.js that are used here. https://web-platform-tests.org/writing-tests/testharness-api.html */
interface HarnessTest {
  name: string;
  status: number;
  message: string | null;
  phase: number;
  phases: { STARTED: number };
  force_timeout(): void;
}

interface Harness {
  setup(properties: object): void;
  timeout(): void;
  add_test_state_callback(callback: (test: HarnessTest) => void): void;
  add_result_callback(callback: (test: HarnessTest) => void): void;
  add_completion_callback(callback: (tests: HarnessTest[], status: HarnessTest) => void): void;
}

const TEST_STATUSES: Status[] = ["pass", "fail", "timeout", "notrun", "absent"];
const FILE_STATUSES: Status[] = ["pass", "error", "timeout", "absent"];
const BEAT_MS = 1000;

const realm = globalThis as typeof globalThis & Harness & Record<string, unknown>;
const { fetch, setInterval, clearInterval } = realm;
const NativePromise = Promise;
const { then } = NativePromise.prototype;

/** Sends `body` to `url`, and calls `settled` when that has worked or failed. */
export type Post = (url: string, body: string, settled: () => void) => void;

const postByFetch: Post = (url, body, settled) => then.call(fetch(url, { method: "POST", body }), settled, settled);

function createProbe({ id, scope, url, title, timeoutMs, hasImplementation, isRehearsal }: Assignment, post: Post) {
  // A bare shell has no `URL`.
  const endpoint = url.split("/", 3).join("/") + PROGRESS_PATH;
  const tests = new Set<HarnessTest>();
  let isDone = false;
  let loadError: string | undefined;
  let idleMs = 0;
  let beat: ReturnType<typeof setInterval> | undefined;
  let onFinished: () => void;
  const finished = new NativePromise<void>((resolve) => (onFinished = resolve));

  const outcomeOf = ({ name, status, message }: HarnessTest): Outcome => ({
    test: String(name),
    status: TEST_STATUSES[status]!,
    message: message && String(message),
  });

  function send(done: boolean, ofFile: Outcome[] = []): void {
    if (isDone) return;
    isDone = done;
    if (done) clearInterval(beat);
    const progress: Progress = { id, outcomes: [...[...tests].map(outcomeOf), ...ofFile], done, loadError };
    post(endpoint, JSON.stringify(progress), () => done && onFinished());
  }

  /** Ends only the tests that are stuck, so that the rest of the file still runs. */
  function timeOut(): void {
    idleMs = 0;
    const stuck = [...tests].filter(({ phase, phases }) => phase == phases.STARTED);
    if (stuck.length) stuck.forEach((test) => test.force_timeout());
    else realm.timeout();
  }

  realm.META_TITLE = title;
  realm.GLOBAL = {
    isWindow: () => scope == "window",
    isWorker: () => scope.includes("worker"),
    isShadowRealm: () => false,
  };

  return {
    /** Settles when the runner has the last report. */
    finished,

    /** Notes what the implementation threw as it loaded. */
    loadFailed(error: unknown): void {
      loadError ??= String(error);
    },

    /** Call when the implementation has run, with its exports if it is a module. */
    loaded(exports: { AsyncContext?: unknown } = {}): void {
      if (exports.AsyncContext && !realm.AsyncContext)
        Object.defineProperty(realm, "AsyncContext", {
          value: exports.AsyncContext,
          writable: true,
          configurable: true,
        });
    },

    /** Call when testharness.js has run. Does testharnessreport.js's job. */
    watch(): void {
      if (hasImplementation && !realm.AsyncContext)
        loadError ??= "it neither defines a global AsyncContext nor exports one";
      if (loadError || isRehearsal) return send(true);
      realm.setup({ explicit_timeout: true, output: false });
      realm.add_test_state_callback((test) => tests.add(test));
      realm.add_result_callback(() => (idleMs = 0));
      realm.add_completion_callback((_, { status, message }) =>
        send(true, status ? [{ test: null, status: FILE_STATUSES[status]!, message: message && String(message) }] : []),
      );
      beat = setInterval(() => {
        if ((idleMs += BEAT_MS) >= timeoutMs) timeOut();
        send(false);
      }, BEAT_MS);
    },

    /** Reports an error that testharness.js cannot see. */
    abort(error: unknown): void {
      send(true, [{ test: null, status: "error", message: String(error) }]);
    },
  };
}

export type Probe = ReturnType<typeof createProbe>;

/** The global that this script defines: a function at first, and the probe once that has been called. */
export interface ProbeHost {
  conformanceProbe(assignment: Assignment, post?: Post): Probe;
}

Object.defineProperty(realm, "conformanceProbe", {
  configurable: true,
  value(assignment: Assignment, post = postByFetch) {
    const probe = createProbe(assignment, post);
    Object.defineProperty(realm, "conformanceProbe", { value: probe });
    return probe;
  },
});
