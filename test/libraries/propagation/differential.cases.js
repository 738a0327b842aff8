/** Outside a browser `wrapFetch` follows redirects itself. Apart from the baggage, nobody should be able to tell. */
import { assert } from "chai";
import { setUp } from "./propagators.js";

const { home, allowed, other } = globalThis.ORIGINS;
const via = (...origins) => origins.join("/redirect?") + "/echo";
const IN_WORKERD = "WebSocketPair" in globalThis;

/** What the last server got, and what the caller got. */
async function outcomeOf(pending) {
  const response = await pending.catch((error) => error);
  if (response instanceof Error) return response.name;
  const copy = response.clone();
  const flags = [response.redirected, copy.redirected, copy.clone().redirected, copy.url];
  const { method, url, headers, body } = await response.json();
  const { referer, "sec-fetch-mode": mode, "content-type": type, "x-kept": kept } = headers;
  const boundary = type?.split("boundary=")[1];
  // workerd's own fetch leaves the type of a body that it has dropped.
  const content = body && [type, body].map((text) => (boundary ? text.replaceAll(boundary, "") : text));
  return { flags, method, url, referer, mode, kept, content };
}

/** `call` gets a `fetch` and whether it is ours, and makes its arguments anew each time. */
async function compare(call, label, adjust = (outcome) => outcome) {
  const { propagator, runWith } = setUp(["user"], { origins: [home, allowed] });
  const expected = await outcomeOf(call((...args) => fetch(...args)));
  const actual = await outcomeOf(runWith(["ada"], () => call(propagator.wrapFetch(), true)));
  assert.deepEqual(adjust(actual), adjust(expected), `${label}: ${JSON.stringify({ actual, expected })}`);
}

/** The ways to pass a request's options. */
const FORMS = {
  options: (url, init) => [url, init],
  "a request": (url, init) => [new Request(url, init)],
  "a request and empty options": (url, init) => [new Request(url, init), {}],
  "a request and another option": (url, init) => [new Request(url, init), { redirect: "follow" }],
  "a request as the options": (url, init) => [url, new Request(home, init)],
};

export default {
  async "a Location that is not ASCII leads where fetch goes"() {
    for (const encoding of IN_WORKERD ? ["utf8"] : ["utf8", "latin1"])
      await compare((fetch) => fetch(`${home}/raw-redirect?${encoding}`), encoding);
  },

  async "a body, a URL and options that change after the call are sent again as they were"() {
    const bodies = [
      [() => Uint8Array.of(0, 65, 66).subarray(1), (body) => body.fill(67)],
      [() => Uint8Array.of(65).buffer, (body) => new Uint8Array(body).fill(67)],
      [() => new URLSearchParams("a=1"), (body) => body.set("a", "2")],
      [() => formWith("a", "1"), (body) => body.set("a", "2")],
      [() => new Blob(["a"], { type: "text/x" }), () => {}],
      [() => new URL("https://example.com/a"), (body) => (body.pathname = "b")],
    ];
    for (const [make, change] of bodies) {
      function call(fetch, isOurs) {
        // The fetch of Node 20 fails to send bytes twice, so the request to compare with is not redirected.
        const url = new URL(home + (isOurs ? "/redirect?/redirect?/echo" : "/echo"));
        const init = { method: "POST", body: make(), headers: { "x-kept": "1" } };
        const pending = fetch(url, init);
        change(init.body);
        url.port = new URL(other).port;
        Object.assign(init, { method: "PUT", body: "late" }).headers["x-kept"] = "2";
        return pending;
      }
      await compare(call, `${make}`, ({ method, kept, content }) => [method, kept, content]);
    }
  },

  async "the referrer follows its policy through redirects"() {
    const policies = ["", "same-origin", "origin", "origin-when-cross-origin", "unsafe-url"];
    for (const referrerPolicy of policies) {
      for (const url of [via(home, home), via(home, allowed), via(home, allowed, home), via(home, other)]) {
        const init = { referrer: `${home}/page?secret`, referrerPolicy };
        await compare((fetch) => fetch(url, init), `${referrerPolicy} ${url}`);
      }
    }
  },

  // The fetch of Node 20 sends the origin after a redirect, against the standard, so it is no measure here.
  async "no referrer is sent under the policy no-referrer"() {
    const { propagator, runWith } = setUp(["user"], { origins: [home] });
    const init = { referrer: `${home}/page`, referrerPolicy: "no-referrer" };
    for (const url of [via(home, home), via(home, other)]) {
      const response = await runWith(["ada"], () => propagator.wrapFetch()(url, init));
      assert.notProperty((await response.json()).headers, "referer");
    }
  },

  async "a redirect can change the referrer policy"() {
    for (const referrerPolicy of ["origin", "unsafe-url"]) {
      for (const named of ["no-referrer", "unsafe-url", "unsafe-url, origin, unknown", "unknown"]) {
        const init = { referrer: `${home}/page`, referrerPolicy, headers: { "x-policy": named } };
        await compare((fetch) => fetch(via(home, allowed), init), `${referrerPolicy}, then ${named}`);
      }
    }
  },

  async "a request's referrer and mode are kept however they are passed"() {
    const init = { referrer: `${home}/page`, referrerPolicy: "unsafe-url", mode: "same-origin" };
    for (const [form, argumentsOf] of Object.entries(FORMS)) {
      for (const url of [via(home), via(home, home)]) await compare((fetch) => fetch(...argumentsOf(url, init)), form);
    }
  },

  async "a streamed body is refused at the redirects where fetch refuses it"() {
    // In workerd nothing tells whether a request's body is a stream, so there it is kept and sent again.
    const forms = Object.entries(FORMS).slice(0, IN_WORKERD ? 1 : 2);
    for (const [form, argumentsOf] of forms) {
      for (const status of [301, 302, 303, 307]) {
        for (const method of ["POST", "PUT"]) {
          const init = () => ({
            method,
            body: new Blob(["a"]).stream(),
            duplex: "half",
            headers: { "x-status": status },
          });
          await compare((fetch) => fetch(...argumentsOf(via(home, allowed), init())), `${form} ${status} ${method}`);
        }
      }
    }
  },
};

function formWith(name, value) {
  const form = new FormData();
  form.set(name, value);
  form.set("file", new Blob(["text"]), "notes.txt");
  return form;
}
