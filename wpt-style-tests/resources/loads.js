/* global append, create, elsewhere, propagation_test, readOn, readOnHandler */
(() => {
  "use strict";

  /**
   * Tests each way to start the load of an element. `attribute` holds its URL, `fixed` lists its other attributes,
   * and `skip` names the ways that do not load this element.
   */
  function load_tests({ tag, attribute = "src", fixed = {}, url, events = ["load"], skip = [], label = tag }) {
    const blank = (t) =>
      elsewhere(() => {
        const element = create(t, tag);
        for (const [name, value] of Object.entries(fixed)) element.setAttribute(name, value);
        return element;
      });
    const connected = (t) => elsewhere(() => document.body.appendChild(blank(t)));
    const ready = (t) => elsewhere(() => Object.assign(blank(t), { [attribute]: url() }));
    const container = (t) => elsewhere(() => append(t, "div"));
    const markup = () => {
      const attributes = Object.entries({ ...fixed, [attribute]: url() }).map(([name, value]) => `${name}="${value}"`);
      return `<p><${tag} ${attributes.join(" ")}></${tag}></p>`;
    };
    /** Starts the load with `change(parent)`, and finds the element afterwards. */
    const inside = (change) => (t) => {
      const parent = container(t);
      change(parent, t);
      return parent.querySelector(tag);
    };

    const ways = {
      property: [[`the ${attribute} setter`, (t) => Object.assign(connected(t), { [attribute]: url() })]],
      attribute: [
        [
          "setAttribute()",
          (t) => {
            const element = connected(t);
            element.setAttribute(attribute, url());
            return element;
          },
        ],
      ],
      insertion: [
        ["appendChild()", inside((parent, t) => parent.appendChild(ready(t)))],
        [
          "append() of an ancestor",
          inside((parent, t) =>
            parent.append(
              elsewhere(() => {
                const ancestor = document.createElement("div");
                ancestor.append(ready(t));
                return ancestor;
              }),
            ),
          ),
        ],
        [
          "replaceChildren() with a fragment",
          inside((parent, t) =>
            parent.replaceChildren(
              elsewhere(() => {
                const fragment = new DocumentFragment();
                fragment.append(ready(t));
                return fragment;
              }),
            ),
          ),
        ],
      ],
      markup: [
        ["innerHTML", inside((parent) => (parent.innerHTML = markup()))],
        ["insertAdjacentHTML()", inside((parent) => parent.insertAdjacentHTML("beforeend", markup()))],
      ],
    };

    for (const [kind, starters] of Object.entries(ways)) {
      if (skip.includes(kind)) continue;
      for (const [way, start] of starters) {
        propagation_test((t) => {
          const element = start(t);
          return Promise.all([readOn(element, ...events), readOnHandler(element, events[0])]);
        }, `${label}: a load that ${way} starts ends in the context of that call`);
      }
    }
  }

  Object.assign(globalThis, { load_tests });
})();
