const warned = new Set<string>();

/** Prints each message once. `section` is an anchor of docs/react.md. */
export function warnOnce(message: string, section: string): void {
  if (warned.has(message)) return;
  warned.add(message);
  console.warn(`async-context-polyfill/react: ${message} See docs/react.md#${section}`);
}
