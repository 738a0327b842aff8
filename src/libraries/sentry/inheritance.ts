/**
 * Keeps a task's copy of a scope up to date with the scope that it was copied from.
 *
 * Without this integration, an event has whatever the page has set by the time that it is captured. A plain copy
 * would miss the user who logs in, and the breadcrumbs that are added, after the task has started. So a copy remembers
 * what it last saw in its parent, and takes each later change, except where the task has set a value of its own.
 *
 * The fields are private to the SDK. If a later version renames one, the copy keeps the value that it started with.
 */
import type { Scope } from "./sdk.js";

type Fields = Record<string, unknown>;

/** A scope replaces each of these as a whole. */
const VALUES = ["_user", "_level", "_fingerprint", "_transactionName", "_conversationId", "_session", "_client"];
/** A scope sets these key by key. */
const RECORDS = ["_tags", "_extra", "_attributes", "_contexts", "_sdkProcessingMetadata"];
const LISTS = ["_breadcrumbs", "_attachments", "_eventProcessors"];

/** The context in which the SDK keeps feature flags. It changes their list in place, so that is merged as a list. */
const FLAGS = "flags";

const fieldsOf = (scope: Scope) => scope as unknown as Fields;
const recordOf = (fields: Fields, field: string) => (fields[field] ?? {}) as Fields;
const listOf = (fields: Fields, field: string) => (fields[field] ?? []) as unknown[];
const flagsOf = (fields: Fields) => listOf(recordOf(recordOf(fields, "_contexts"), FLAGS), "values");

function copyOf(fields: Fields): Fields {
  const copy: Fields = { [FLAGS]: [...flagsOf(fields)] };
  for (const field of VALUES) copy[field] = fields[field];
  for (const field of RECORDS) copy[field] = { ...recordOf(fields, field) };
  for (const field of LISTS) copy[field] = [...listOf(fields, field)];
  return copy;
}

/** The SDK adds to a list only at its end, so any change shows in the length or in the last item. */
const isSameList = (one: unknown[], other: unknown[]) => one.length == other.length && one.at(-1) === other.at(-1);

/** `own`, without the items that the parent has dropped and with those that it has added. */
function mergeLists(own: unknown[], before: unknown[], now: unknown[]): unknown[] {
  const [had, has] = [new Set(before), new Set(now)];
  const kept = own.filter((item) => has.has(item) || !had.has(item));
  return [...new Set([...kept, ...now.filter((item) => !had.has(item))])];
}

export class Inheritance {
  /** The parent's fields, as they were at the last `catchUp`. */
  readonly #seen: Fields;
  /** What the task has set, as "field" or "field key". It stays the task's even while the parent has an equal value. */
  readonly #owned: Set<string>;

  private constructor(seen: Fields, owned: Iterable<string> = []) {
    this.#seen = seen;
    this.#owned = new Set(owned);
  }

  /** For a scope that takes the changes that `parent` makes from now on. */
  static after(parent: Scope): Inheritance {
    return new Inheritance(copyOf(fieldsOf(parent)));
  }

  /** For a scope that is no copy. It takes everything from its parent that it does not have itself. */
  static fromNothing(scope: Scope): Inheritance {
    const { _user } = fieldsOf(scope);
    return new Inheritance(copyOf(Object.keys(_user ?? {}).length ? {} : { _user }));
  }

  /** For a copy of this scope that inherits from the same parent. */
  clone(): Inheritance {
    return new Inheritance({ ...copyOf(this.#seen), [FLAGS]: this.#seen[FLAGS] }, this.#owned);
  }

  /** Notes that the task has set a field, or those keys of it that a setter's first argument names. */
  claim(field: string, argument: unknown): void {
    if (!RECORDS.includes(field)) return void this.#owned.add(field);
    const keys = typeof argument == "string" ? [argument] : Object.keys(argument ?? {});
    for (const key of keys) this.#owned.add(`${field} ${key}`);
  }

  /** Gives up the task's own value of a field, so that the scope follows its parent again. */
  release(scope: Scope, field: string): void {
    this.#owned.delete(field);
    fieldsOf(scope)[field] = this.#seen[field];
  }

  /** Applies the parent's changes to `scope`. A change to the key `postponed` is left for a later call. */
  catchUp(scope: Scope, parent: Scope, maxBreadcrumbs: number, postponed?: string): void {
    const [own, seen, now] = [fieldsOf(scope), this.#seen, fieldsOf(parent)];
    for (const field of VALUES) this.#take(own, seen, now, field, "");

    for (const field of RECORDS) {
      const [before, after] = [recordOf(seen, field), recordOf(now, field)];
      for (const key of [...Object.keys(before), ...Object.keys(after)]) {
        if (key == postponed || (key == FLAGS && field == "_contexts")) continue;
        this.#take(recordOf(own, field), before, after, key, field);
      }
    }

    for (const field of LISTS) {
      if (isSameList(listOf(seen, field), listOf(now, field))) continue;
      const merged = mergeLists(listOf(own, field), listOf(seen, field), listOf(now, field));
      own[field] = field == "_breadcrumbs" ? merged.slice(-maxBreadcrumbs) : merged;
      seen[field] = [...listOf(now, field)];
    }

    if (!isSameList(listOf(seen, FLAGS), flagsOf(now))) {
      recordOf(own, "_contexts")[FLAGS] = { values: mergeLists(flagsOf(own), listOf(seen, FLAGS), flagsOf(now)) };
      seen[FLAGS] = [...flagsOf(now)];
    }
  }

  /** Takes one changed value. `record` names the field that holds `key`, and is empty if `key` is itself a field. */
  #take(own: Fields, seen: Fields, now: Fields, key: string, record: string): void {
    if (Object.is(seen[key], now[key])) return;
    const isOwn = !Object.is(own[key], seen[key]) || this.#owned.has(record ? `${record} ${key}` : key);
    for (const fields of isOwn ? [seen] : [seen, own]) {
      if (key in now) fields[key] = now[key];
      else delete fields[key];
    }
  }
}
