import { expectReads, IDS, offer, OTHERS, own, sleep } from "./harness.js";
import { assert } from "chai";
import { html, LitElement } from "lit";

class Counter extends LitElement {
  static properties = { count: {} };

  render() {
    this.onRender();
    return html`<button @click=${this.onClick}>${this.count}</button>`;
  }
}
customElements.define("coexistence-counter", Counter);

const mount = (properties) => document.body.appendChild(Object.assign(new Counter(), properties));

offer({
  "each element renders in the context of the task that changed it": () =>
    expectReads(own("render updateComplete handler"), async (read, id) => {
      const element = mount({ count: 0, onRender: () => read("render"), onClick: () => read("handler") });
      await element.updateComplete;
      await sleep(id % 3);
      element.count = id;
      await element.updateComplete;
      read("updateComplete");
      const button = element.shadowRoot.querySelector("button");
      button.click();
      assert.equal(button.textContent, `${id}`);
    }),

  async "limit: changes to one element that Lit batches render in the context of the first"() {
    const element = mount({ onRender() {} });
    await element.updateComplete;
    await expectReads({ render: OTHERS, ...own("updateComplete") }, async (read, id) => {
      Object.assign(element, { count: id, onRender: () => read("render") });
      await element.updateComplete;
      read("updateComplete");
    });
    assert.equal(element.shadowRoot.textContent, `${IDS.at(-1)}`);
  },
});
