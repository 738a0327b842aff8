import { expectReads, offer, OTHERS, own, sleep, until } from "./harness.js";
import Alpine from "alpinejs";
import { assert } from "chai";

Alpine.start();

let components = 0;

/** Alpine finds the new element through its own `MutationObserver`. */
async function mount(data, markup) {
  const name = `component${components++}`;
  Alpine.data(name, () => data);
  const holder = document.body.appendChild(document.createElement("div"));
  holder.innerHTML = `<div x-data="${name}">${markup}</div>`;
  await sleep();
  return holder;
}

offer({
  "a click updates text and a list, and its handler keeps the dispatcher's context across await": () =>
    expectReads(own("handler await"), async (read, id) => {
      const data = {
        items: [],
        async add() {
          read("handler");
          await sleep(id % 3);
          read("await");
          this.items.push(id, -id);
        },
      };
      const holder = await mount(
        data,
        `<button @click="add" x-text="items.length"></button><template x-for="item in items"><i x-text="item"></i></template>`,
      );
      assert.equal(holder.textContent, "0");
      holder.querySelector("button").click();
      await until(() => holder.textContent == `2${id}${-id}`);
    }),

  async "limit: effects that Alpine batches run in the context of the first change"() {
    await expectReads({ effect: OTHERS }, async (read, id) => {
      const state = Alpine.reactive({ count: 0 });
      let shown;
      Alpine.effect(() => (shown = state.count) && read("effect"));
      state.count = id;
      await until(() => shown == id);
    });
  },
});
