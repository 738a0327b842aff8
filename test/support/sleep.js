/** With no argument, waits for the next task. */
export const sleep = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));

/** Waits for the next task, for a loop that does so often. A browser delays a chain of timers, but not one of messages. */
export function nextTask() {
  if (!globalThis.XMLHttpRequest) return sleep();
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = () => resolve(port1.close())));
}
