/* global repairIntrinsics, Compartment, harden */
/** The first of SES's two steps. The polyfill follows, and then ses-harden.entry.js. */
import { expectReads, offer, own, sleep } from "./harness.js";
import "ses";
import { assert } from "chai";

repairIntrinsics({
  errorTaming: "unsafe",
  consoleTaming: "unsafe",
  errorTrapping: "none",
  unhandledRejectionTrapping: "none",
  reporting: "none",
});

offer({
  "the intrinsics are frozen, the polyfill's functions among them"() {
    for (const object of [Object.prototype, Promise, Promise.prototype, Promise.prototype.then])
      assert.isFrozen(object);
  },

  "a compartment's code and a hardened promise keep the context across await"() {
    const shared = harden(sleep(5));
    return expectReads(own("primitive hardened then"), (read) =>
      new Compartment({ __options__: true, globals: { read, shared } }).evaluate(`(async () => {
        await 1;
        read("primitive");
        await shared;
        read("hardened");
        await shared.then(() => read("then"));
      })()`),
    );
  },
});
