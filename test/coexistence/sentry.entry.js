import { errors, expectReads, IDS, offer, own, sleep, until, URL_TO_FETCH } from "./harness.js";
import * as Sentry from "@sentry/browser";
import { assert } from "chai";

const events = [];
const recordings = [];
let user;

Sentry.init({
  dsn: "http://key@127.0.0.1/1",
  transport: () => ({
    async send([, items]) {
      for (const [{ type }, payload] of items) {
        if (type == "event") events.push(payload);
        if (type == "replay_recording") recordings.push(payload);
      }
      return {};
    },
    flush: async () => true,
  }),
  integrations: [Sentry.browserTracingIntegration()],
  tracesSampleRate: 1,
  beforeSend: (event) => ({ ...event, user: { id: user?.get() } }),
});

const messageOf = (event) => event.exception.values[0].value;

offer({
  async "beforeSend tags each captured error with its own task's value"() {
    user = new AsyncContext.Variable();
    await expectReads(own("span after"), (read, id) =>
      user.run(id, async () => {
        await Sentry.startSpan({ name: "task" }, async () => {
          await fetch(URL_TO_FETCH);
          read("span");
        });
        read("after");
        Sentry.captureException(new Error(`${id}`));
      }),
    );
    await until(() => events.length == IDS.length);
    assert.isNotEmpty((events[0].breadcrumbs ?? []).filter(({ category }) => category == "fetch"));
    assert.sameDeepMembers(
      events.splice(0).map((event) => [messageOf(event), event.user.id]),
      IDS.map((id) => [`${id}`, id]),
    );
  },

  async "an error in a timer and an unhandled rejection are each reported once"() {
    user.run("task", async () => {
      setTimeout(() => assert.fail("in a timer"));
      await sleep(50);
      throw new Error("after an await");
    });
    await until(() => events.length >= 2 && errors.length >= 2);
    await Sentry.flush();
    assert.sameMembers(events.map(messageOf), ["in a timer", "after an await"]);
    assert.isUndefined(events.find((event) => messageOf(event) == "after an await").user.id);
    assert.lengthOf(errors.splice(0), 2);
  },

  async "session replay sends a recording of the page and of what each task changed"() {
    const replay = Sentry.replayIntegration({
      useCompression: false,
      maskAllText: false,
      stickySession: false,
      minReplayDuration: 0,
      flushMinDelay: 20,
      flushMaxDelay: 20,
    });
    document.body.append("before the recording");
    Sentry.addIntegration(replay);
    replay.start();
    // Its own timers have to send each segment: `flush()` would hide that they never fire.
    const hasSent = (text) => recordings.some((recording) => recording.includes(text));
    await until(() => hasSent("before the recording"));
    await expectReads(own("after"), async (read, id) => {
      await sleep(id % 3);
      document.body.appendChild(document.createElement("p")).append(`from task ${id}.`);
      read("after");
    });
    await until(() => IDS.every((id) => hasSent(`from task ${id}.`)));
    await replay.stop();
  },

  async "one function that several tasks schedule runs in the context of each"() {
    const seen = [];
    const callback = () => seen.push(user.get());
    for (const id of IDS) user.run(id, () => setTimeout(callback));
    await until(() => seen.length == IDS.length);
    assert.deepEqual(seen, IDS);
  },

  "a listener that both wrap is added once, and can be removed"() {
    const target = document.createElement("p");
    const seen = [];
    const listener = ({ type }) => seen.push(type);
    for (const type of ["click", "load", "message"]) {
      target.addEventListener(type, listener);
      target.addEventListener(type, listener);
      target.dispatchEvent(new Event(type));
      target.removeEventListener(type, listener);
      target.dispatchEvent(new Event(type));
    }
    assert.deepEqual(seen, ["click", "load", "message"]);
  },
});
