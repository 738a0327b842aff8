import { WorkflowEntrypoint } from "cloudflare:workers";
import { handleEvent, post, read, readsAfter, readTwice, receive, startsEmpty, variable } from "./reads.js";

export class Flow extends WorkflowEntrypoint {
  async run({ payload: { id, part } }, step) {
    const parts = {
      run: () => handleEvent(id),
      do: () => variable.run(id, async () => post(id, [await step.do("read", readTwice), read()])),
      sleep: () =>
        variable.run(id, async () => {
          await step.sleep("sleep", 1);
          const woken = read();
          await step.waitForEvent("wait", { type: "go" });
          post(id, [woken, read()]);
        }),
    };
    await parts[part]();
  }
}

/** The worker's handlers, beside `fetch`. Each finds the id of the probe that caused its event. */
export const handlers = {
  scheduled: ({ cron }) => handleEvent(cron),
  queue: ({ messages }) => Promise.all(messages.map(({ body }) => handleEvent(body))),
  email: ({ headers }) => handleEvent(headers.get("Subject")),
  tail: (items) => Promise.all(items.map(({ event }) => handleEvent(event.request.headers.id))),
};

const startFlow = (flows, id, part) => flows.create({ params: { id, part } });

const mail = (id) =>
  `From: a@example.test\r\nTo: b@example.test\r\nMessage-ID: <${id}@example.test>\r\nSubject: ${id}\r\n\r\ntext`;

export default {
  Queues: {
    "send and sendBatch": async ({ QUEUE }) => [
      await readsAfter(() => QUEUE.send("unread")),
      await readsAfter(() => QUEUE.sendBatch([{ body: "unread" }])),
    ],
  },
  Workflows: {
    "step.do and its callback": ({ FLOWS }, id) => startFlow(FLOWS, id, "do").then(() => receive(id)),
    async "step.sleep, step.waitForEvent and an instance's methods"({ FLOWS }, id) {
      const instance = await startFlow(FLOWS, id, "sleep");
      const reads = [read(), await readsAfter(() => instance.status())];
      await instance.sendEvent({ type: "go", payload: {} });
      return [reads, read(), await receive(id)];
    },
  },
  "Handlers of events": {
    queue: startsEmpty(({ QUEUE }, id) => QUEUE.send(id).then(() => receive(id))),
    scheduled: startsEmpty(({ TRIGGER }, id) =>
      TRIGGER.fetch(`http://localhost/cdn-cgi/handler/scheduled?cron=${id}`).then(() => receive(id)),
    ),
    email: startsEmpty(({ TRIGGER }, id) => {
      const url = "http://localhost/cdn-cgi/handler/email?from=a@example.test&to=b@example.test";
      return TRIGGER.fetch(url, { method: "POST", body: mail(id) }).then(() => receive(id));
    }),
    tail: startsEmpty(({ TAILED }, id) => TAILED.fetch("http://tailed/", { headers: { id } }).then(() => receive(id))),
    "a workflow's run": startsEmpty(({ FLOWS }, id) => startFlow(FLOWS, id, "run").then(() => receive(id))),
  },
};
