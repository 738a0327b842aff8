/** Loaded before the polyfill, so that it hears of any violation that the install causes. */
import { expectReads, offer, own, sleep, until } from "./harness.js";
import { assert } from "chai";

const violations = [];
addEventListener("securitypolicyviolation", ({ effectiveDirective }) => violations.push(effectiveDirective));

const same = (text) => text;
const policy = trustedTypes.createPolicy("app", { createHTML: same, createScriptURL: same });

offer({
  async "trusted values pass through the patched sinks, and nothing violates the policy"() {
    await expectReads(own("load"), async (read, id) => {
      const element = document.body.appendChild(document.createElement("div"));
      element.innerHTML = policy.createHTML(`<b>${id}</b>`);
      element.insertAdjacentHTML("beforeend", policy.createHTML("<i>!</i>"));
      assert.equal(element.textContent, `${id}!`);

      const script = Object.assign(document.createElement("script"), { nonce: "coexistence" });
      const url = policy.createScriptURL("/dist/async-context.min.js");
      script.src = url;
      script.setAttribute("src", url);
      await new Promise((resolve, reject) => {
        Object.assign(script, { onload: () => resolve(read("load")), onerror: reject });
        element.append(script);
      });
    });
    await sleep(50);
    assert.deepEqual(violations, []);
  },

  async "the policy is in force, and the patched sinks still refuse plain strings"() {
    assert.throws(() => new Function(""));
    assert.throws(() => (document.createElement("div").innerHTML = "<b></b>"), TypeError);
    assert.throws(() => (document.createElement("script").src = "/script.js"), TypeError);
    assert.throws(() => setTimeout("0"), TypeError);
    await until(() => violations.length);
  },
});
