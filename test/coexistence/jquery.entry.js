import { expectReads, offer, own, URL_TO_FETCH } from "./harness.js";
import { patchThenable, thenableCases } from "./thenables.js";
import { assert } from "chai";
import jQuery from "jquery";

function defer() {
  const deferred = jQuery.Deferred();
  return { promise: deferred.promise(), resolve: deferred.resolve };
}

const requestsAndEvents = () =>
  expectReads(own("success await trigger"), async (read) => {
    const { name } = await jQuery.ajax({ url: URL_TO_FETCH, dataType: "json", success: () => read("success") });
    read("await");
    assert.equal(name, "async-context-polyfill");
    const element = jQuery("<p>").on("load", () => read("trigger"));
    element.trigger("load").off("load").on("load", assert.fail).off("load")[0].dispatchEvent(new Event("load"));
  });

offer({
  "a task's own requests and events keep its context with no help": requestsAndEvents,

  ...thenableCases(defer, () => patchThenable(jQuery, { factory: "Deferred" })),

  "requests and events work as before with patchThenable": requestsAndEvents,
});
