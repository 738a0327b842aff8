/** A worker whose requests overlap, share promises, and report every id that they read. */
export function overlappingWorker(AsyncContext, expectedRequests) {
  const id = new AsyncContext.Variable();
  let arrived = 0;
  let open;
  let everyoneIsHere;
  let sharedBody;
  let closing;

  async function handle(url) {
    const reads = [];
    const read = () => void reads.push(id.get() ?? null);
    const backend = url.searchParams.get("backend");
    const number = Number(id.get());

    everyoneIsHere ??= new Promise((resolve) => (open = resolve));
    sharedBody ??= fetch(`${backend}/shared`).then((response) => response.text());
    // A request that waits on nothing but another request's promise would be cancelled as hung.
    const keepAlive = setInterval(() => {}, 1000);
    await new Promise((resolve) => setTimeout(resolve, number % 20));
    read();
    await sharedBody;
    read();
    if (++arrived === expectedRequests) open();
    everyoneIsHere.then(read);
    await everyoneIsHere;
    read();
    await null;
    read();
    const response = await fetch(`${backend}/${id.get()}`);
    read();
    let echo = "";
    for await (const chunk of response.body) {
      echo += new TextDecoder().decode(chunk);
      read();
    }
    await scheduler.wait(number % 5);
    read();
    await sharedBody;
    read();
    // The last step of a request: what it leaves current, the requests after it would inherit.
    closing ??= scheduler.wait(50).then(() => (closing = undefined));
    await closing;
    read();
    clearInterval(keepAlive);
    return Response.json({ echo, reads: [...new Set(reads)] });
  }

  return {
    fetch(request) {
      const url = new URL(request.url);
      if (url.pathname === "/backing") return new Response(globalThis[Symbol.for("async-context-polyfill")].backing);
      if (id.get() !== undefined) return Response.json({ inherited: id.get() });
      return id.run(url.pathname.slice(1), handle, url);
    },
  };
}
