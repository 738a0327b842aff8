/** Tells which values survive a trip through JSON. */
import { isObject } from "../../base/is-object.js";

type Members = Record<string, unknown>;

/** A plain object, of any realm: its prototype, if it has one, is the end of the chain. */
export const isRecord = (value: unknown): value is Members =>
  isObject(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);

/** `JSON.stringify` would silently drop any other value, or turn it into `{}` or `null`. */
export const isWritable = (value: unknown): boolean =>
  value == null ||
  typeof value === "boolean" ||
  typeof value === "string" ||
  Number.isFinite(value) ||
  Array.isArray(value) ||
  isRecord(value);

/** A member that JSON writes as something else: a `Date` as a string, or `undefined` in an array as `null`. */
export interface Conversion {
  path: string[];
  original: unknown;
}

/** The conversions in a value that `JSON.stringify` has accepted, and that therefore has no cycle. */
export function conversionsIn(value: unknown, path: string[] = []): Conversion[] {
  if (Array.isArray(value)) {
    return [...value].flatMap((item: unknown, index) =>
      item === undefined ? { path: [...path, `${index}`], original: item } : conversionsIn(item, [...path, `${index}`]),
    );
  }
  if (!isRecord(value)) return isObject(value) || typeof value === "bigint" ? [{ path, original: value }] : [];
  // A plain object with a `toJSON` of its own says what it wants to be restored as.
  if (typeof value.toJSON === "function") return [];
  return Object.entries(value).flatMap(([key, member]) => conversionsIn(member, [...path, key]));
}

/** Whether `restored` has the converted member back, as a value of the same class with the same content. */
export function isUndone({ path, original }: Conversion, restored: unknown): boolean {
  const member = path.reduce((holder, key) => (holder as Members | undefined)?.[key], restored);
  return (
    (member as object | undefined)?.constructor === (original as object | undefined)?.constructor &&
    member !== null &&
    JSON.stringify(member) === JSON.stringify(original)
  );
}
