export const SCRIPT_TAG = `<script src="/dist/async-context.min.js"></script>`;

/** Loads `html` in a new same-origin frame of `parent`, and gives its window. Uncaught errors go to `window.errors`. */
export async function loadFrame(html, parent = window) {
  const frame = parent.document.createElement("iframe");
  frame.srcdoc = `<!doctype html><script>var errors = []; onerror = (message) => errors.push(message) > 0</script>${html}<body>`;
  await new Promise((resolve) => {
    frame.onload = resolve;
    parent.document.body.append(frame);
  });
  return frame.contentWindow;
}

/** Runs `fn`'s source in `realm`, with that realm's globals. The result comes back as JSON. */
export async function runIn(realm, fn, ...args) {
  return JSON.parse(JSON.stringify((await realm.eval(`(${fn})`)(...args)) ?? null));
}
