/** Reports input that has no effect. It gets a warning rather than an error, so that a program that runs keeps running. */
import { isObject } from "../../base/is-object.js";

let warned: Set<string> | undefined;

/** Prints each message once, since the same mistake tends to be made on every request. */
export function warnOnce(message: string): void {
  if ((warned ??= new Set()).has(message)) return;
  warned.add(message);
  console.warn(`async-context-polyfill: ${message}`);
}

/** `known` lists the names of the options, with spaces between them. */
export function checkOptions(caller: string, options: unknown, known: string): void {
  if (options === undefined) return;
  if (!isObject(options)) return warnOnce(`${caller} ignores its options, which must be an object`);
  const names = known.split(" ");
  for (const key of Object.keys(options)) {
    if (!names.includes(key)) warnOnce(`${caller} ignores the unknown option "${key}"; known: ${names.join(", ")}`);
  }
}

/** The entries of a `Map`, or of anything like one, such as `Headers`. Other objects have none. */
export const mapEntriesOf = (value: object): [unknown, unknown][] =>
  Symbol.iterator in value && "get" in value ? [...(value as Map<unknown, unknown>)] : [];
