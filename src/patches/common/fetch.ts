import { replaceArgument, viewOf } from "../../base/bind.js";
import { beforeCall, type Patch, patchFunction, patchMethods } from "../../base/patch.js";
import { capture } from "../../base/realm.js";
import { anyFlows, drive, noteCall } from "./flows.js";

const send = (body: unknown): unknown => noteCall(body, drive);

/**
 * When a request or response has one of the program's streams as its body, that stream is pulled in the context of the
 * call that sends or reads the body. Reading `body` makes the host create a stream for any other kind of body, which
 * takes time, so we do not read it until the program has made a stream of its own.
 */
export const fetchBodies: Patch = (realm) => {
  const bodyOfRequest = capture("Request", "body", realm);
  // workerd accepts a request in place of the options. It would not recognise a proxy of one, so that gets no view.
  const spyOnBody = (init: unknown): unknown =>
    send(bodyOfRequest(init)) === undefined
      ? viewOf(init, (value, key) => (key === "body" ? send(value) : value))
      : init;

  patchFunction(
    realm,
    "fetch",
    beforeCall((_, args) => {
      if (!args.length) return;
      send(bodyOfRequest(args[0]));
      replaceArgument(args, 1, spyOnBody);
    }),
    anyFlows,
  );

  // In workerd, `Request` and `Response` inherit these methods from a class named `Body`.
  for (const name of ["Request", "Response", "Body"]) {
    const bodyOf = capture(name, "body", realm);
    patchMethods(
      realm,
      { [name]: ["arrayBuffer", "blob", "bytes", "formData", "json", "text"] },
      beforeCall((message) => send(bodyOf(message))),
      anyFlows,
    );
  }
};
