import { expectReads, offer, OTHERS, own, sleep } from "./harness.js";
import { assert } from "chai";
import { createApp, h, nextTick, ref, watch } from "vue";

function mount(render) {
  const container = document.body.appendChild(document.createElement("div"));
  createApp({ render }).mount(container);
  return container.firstChild;
}

offer({
  "handlers, nextTick, and synchronous or wrapped watchers keep their task's context": () =>
    expectReads(own("handler await nextTick sync wrapped"), async (read, id) => {
      const count = ref(0);
      watch(count, () => read("sync"), { flush: "sync" });
      watch(
        count,
        AsyncContext.Snapshot.wrap(() => read("wrapped")),
      );
      let handled;
      async function handle() {
        read("handler");
        await sleep(id % 3);
        read("await");
        count.value = id;
      }
      const button = mount(() => h("button", { onClick: () => (handled = handle()) }, count.value));
      button.click();
      await handled;
      await nextTick();
      read("nextTick");
      assert.equal(button.textContent, `${id}`);
    }),

  "limit: renders and watchers that Vue batches run in the context of the first change": () =>
    expectReads({ render: OTHERS, watcher: OTHERS }, async (read, id) => {
      const count = ref(0);
      watch(count, () => read("watcher"));
      const element = mount(() => (read("render"), h("p", count.value)));
      count.value = id;
      await nextTick();
      assert.equal(element.textContent, `${id}`);
    }),
});
