import { expectReads, offer, own } from "./harness.js";
import { assert } from "chai";
import htmx from "htmx.org";

const next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));

offer({
  "each task's click swaps in a form whose fields hide its members, and that form submits": () =>
    expectReads(own("request swap submit"), async (read, id) => {
      const holder = document.body.appendChild(document.createElement("div"));
      holder.innerHTML = '<button hx-get="/test/coexistence/form.html" hx-swap="afterend">edit</button>';
      htmx.process(holder);
      holder.addEventListener("htmx:before:request", () => read("request"));
      holder.addEventListener("htmx:after:swap", () => read("swap"));

      holder.firstChild.click();
      await next(holder, "htmx:finally:request");
      const form = holder.querySelector("form");
      assert.deepEqual([...new FormData(form).keys()], ["currentSrc", "firstElementChild", "localName", "search"]);

      form.search.value = id;
      const submitted = next(holder, "htmx:before:request");
      form.requestSubmit();
      const { detail } = await submitted;
      read("submit");
      assert.include(detail.ctx.request.action, `search=${id}`);
      await next(holder, "htmx:finally:request");
      assert.lengthOf(holder.querySelectorAll("form"), 2);
    }),
});
