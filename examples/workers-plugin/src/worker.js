import "async-context-polyfill";

const customer = new AsyncContext.Variable({ defaultValue: "nobody" });

/** workerd resumes this generator after the handler has returned. The plugin keeps it in the context that created it. */
async function* events() {
  for (let count = 0; count < 3; count++) {
    await scheduler.wait(Math.random() * 10);
    yield new TextEncoder().encode(`data: ${customer.get()}\n\n`);
  }
}

export default {
  fetch(request) {
    const name = new URL(request.url).searchParams.get("user");
    const body = ReadableStream.from(customer.run(name, events));
    return new Response(body, { headers: { "Content-Type": "text/event-stream" } });
  },
};
