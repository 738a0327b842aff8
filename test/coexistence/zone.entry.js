/* global Zone */
import { expectReads, offer, own, sleep, until, URL_TO_FETCH } from "./harness.js";
import "zone.js";
import { assert } from "chai";

const inZone = (id, fn) => Zone.current.fork({ name: "task", properties: { id } }).run(fn);

offer({
  "zones and variables both follow then, timers and fetch": () =>
    expectReads(own("then shared timer fetch"), (read, id) =>
      inZone(id, () => {
        const check = (place) => () => {
          read(place);
          assert.equal(Zone.current.get("id"), id, place);
        };
        return Promise.resolve()
          .then(check("then"))
          .then(() => (globalThis.shared ??= sleep(5)))
          .then(check("shared"))
          .then(() => new Promise((resolve) => setTimeout(resolve, id % 3)))
          .then(check("timer"))
          .then(() => fetch(URL_TO_FETCH))
          .then(check("fetch"));
      }),
    ),

  async "a native promise's then keeps the zone and the variable"() {
    const shared = (async () => void (await sleep(5)))();
    await expectReads(own("then await"), async (read, id) => {
      const zoneId = await inZone(id, () => shared.then(() => (read("then"), Zone.current.get("id"))));
      read("await");
      assert.equal(zoneId, id);
    });
  },

  async "a zone still sees its tasks end, and its errors"() {
    const events = [];
    Zone.current
      .fork({
        name: "watcher",
        onHasTask: (delegate, current, target, state) => events.push(state.macroTask ? "busy" : "idle"),
        onHandleError: (delegate, current, target, error) => void events.push(error.message),
      })
      .run(() => setTimeout(() => assert.fail("thrown")));
    await until(() => events.length == 3);
    assert.deepEqual(events, ["busy", "thrown", "idle"]);
  },

  "a listener runs in the zone that added it, and can be removed"() {
    const target = new EventTarget();
    const seen = [];
    const listener = () => seen.push(Zone.current.get("id"));
    for (const type of ["ping", "load"]) {
      inZone(type, () => target.addEventListener(type, listener));
      target.addEventListener(type, listener);
      target.dispatchEvent(new Event(type));
      target.removeEventListener(type, listener);
      target.dispatchEvent(new Event(type));
    }
    assert.deepEqual(seen, ["ping", "load"]);
  },
});
