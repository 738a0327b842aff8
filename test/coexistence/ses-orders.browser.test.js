/** The orders of SES and the polyfill that cannot work. coexistence.browser.test.js has the one that does. */
import { assert } from "chai";
import { loadFrame, SCRIPT_TAG } from "../support/frame.js";

const SES = '<script src="/node_modules/ses/dist/ses.umd.min.js"></script>';
const LOCKDOWN = '<script>lockdown({ errorTrapping: "none", reporting: "none" })</script>';

describe("SES in one step", () => {
  it("lockdown() after the polyfill throws, for Promise.prototype.constructor is an accessor", async () => {
    const { errors } = await loadFrame(SCRIPT_TAG + SES + LOCKDOWN);
    assert.lengthOf(errors, 1);
    assert.match(errors[0], /constructor/);
  });

  it('lockdown() after the polyfill works with preserve: "stacks"', async () => {
    const tag = SCRIPT_TAG.replace("<script", '<script data-async-context-preserve="stacks"');
    const realm = await loadFrame(tag + SES + LOCKDOWN);
    assert.deepEqual([...realm.errors], []);
    const reads = realm.eval(`
      const variable = new AsyncContext.Variable();
      const shared = new Promise((resolve) => setTimeout(resolve));
      Promise.all(["a", "b"].map((id) => variable.run(id, async () => (await shared, await 1, variable.get()))))`);
    assert.deepEqual([...(await reads)], ["a", "b"]);
  });

  it("the polyfill after lockdown() throws an error that names the cause, and leaves nothing behind", async () => {
    const realm = await loadFrame(`${SES + LOCKDOWN}<script>var timer = setTimeout</script>${SCRIPT_TAG}`);
    assert.lengthOf(realm.errors, 1);
    assert.match(realm.errors[0], /frozen/);
    assert.isUndefined(realm.AsyncContext);
    assert.strictEqual(realm.setTimeout, realm.timer);
  });
});
