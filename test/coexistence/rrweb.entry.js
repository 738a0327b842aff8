import { expectReads, IDS, offer, own, sleep, until } from "./harness.js";
import { assert } from "chai";
import { EventType, IncrementalSource, record } from "rrweb";

const events = [];
const changes = (source) =>
  events
    .filter(({ type, data }) => type == EventType.IncrementalSnapshot && data.source == source)
    .map(({ data }) => data);
const mutations = (kind) => changes(IncrementalSource.Mutation).flatMap((mutation) => mutation[kind]);
const addedTexts = () => mutations("adds").map(({ node }) => node.textContent);

offer({
  async "it records the page, and each task's nodes, attributes and input"() {
    document.body.append("before the recording");
    record({ emit: (event) => events.push(event) });
    await until(() => events.some(({ type }) => type == EventType.FullSnapshot));
    assert.include(JSON.stringify(events), "before the recording");

    await expectReads(own("after"), async (read, id) => {
      const holder = document.body.appendChild(document.createElement("div"));
      holder.innerHTML = `<p>task ${id}</p><input>`;
      await sleep(id % 3);
      holder.title = `title ${id}`;
      holder.lastChild.value = `typed ${id}`;
      read("after");
    });
    await until(() => changes(IncrementalSource.Input).length >= IDS.length);
    const each = (word) => IDS.map((id) => `${word} ${id}`);
    assert.includeMembers(addedTexts(), each("task"));
    assert.includeMembers(
      mutations("attributes").map(({ attributes }) => attributes.title),
      each("title"),
    );
    assert.includeMembers(
      changes(IncrementalSource.Input).map(({ text }) => text),
      each("typed"),
    );
  },

  async "it records a new frame, and a change in a shadow root"() {
    const root = document.body.appendChild(document.createElement("div")).attachShadow({ mode: "open" });
    const frame = Object.assign(document.createElement("iframe"), { srcdoc: "<p>the frame's own</p>" });
    document.body.append(frame);
    await until(() => JSON.stringify(events).includes(`"textContent":"the frame's own"`));
    new AsyncContext.Variable().run("task", () => root.append("in the shadow"));
    await until(() => addedTexts().includes("in the shadow"));
  },
});
