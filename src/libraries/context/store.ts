import { isObject } from "../../base/intrinsics.js";
import { isThenable } from "../functions.js";
import { reporting } from "./debug.js";
import { unbound } from "./errors.js";
import { checkOptions, mapEntriesOf, warnOnce } from "./input.js";
import {
  createChild,
  createRoot,
  dropExpired,
  type Entries,
  type Entry,
  entriesToChange,
  find,
  findAll,
  type Layer,
  parentOf,
  sweepIfDue,
} from "./layers.js";
import { createScopes } from "./scope.js";
import type { Store, StoreOptions, WriteOptions } from "./store-types.js";

type Values = Record<PropertyKey, unknown>;

/** As in an object, `1` and `"1"` are one key. As in a map, an object is a key of its own. */
const normal = (key: unknown) => (typeof key === "symbol" || isObject(key) ? key : `${key}`);

const isHeld = (entry: Entry | undefined): boolean => !!entry && !entry.isEvicted;

const ownProperty = (value: unknown, key: unknown): unknown =>
  Object.hasOwn(value ?? {}, key as string) ? (value as Values)[key as string] : undefined;

export function createStore<Shape extends object = Values>(options?: StoreOptions<Shape>): Store<Shape>;
export function createStore(options: StoreOptions<Values> = {}): unknown {
  checkOptions("createStore", options, "name maxSize maxScopes ttl dispose debug");
  const {
    name = "store",
    maxSize = Infinity,
    maxScopes = Infinity,
    ttl: defaultTtl = Infinity,
    dispose,
    debug,
  } = options;
  if (!(maxScopes >= 1)) throw new RangeError(`${name} needs a maxScopes of 1 or more`);
  if (Number.isNaN(+maxSize)) warnOnce(`${name} ignores its maxSize, which must be a number`);
  const [variable, run, keep] = createScopes<Layer>(name, dispose);
  /** The entries of the scopes that have not ended, the oldest first. Kept only under `maxScopes`. */
  const open = new Set<Entries>();
  const root: Layer = { ...createRoot(), own: keep };
  /** Until some key is frozen, a write need not look through the whole chain for a frozen entry. */
  let hasFrozen: boolean | undefined;

  const label = (key: unknown) => `${name}.${isObject(key) ? ((key as Values).name ?? "object") : String(key)}`;

  /** An evicted entry reads as absent. The reader loses a value that it was given, so that is reported. */
  function unlessEvicted(entry: Entry | undefined): Entry | undefined {
    if (!entry?.isEvicted) return entry;
    warnOnce(`${name} has more than maxScopes ${maxScopes} scopes open, so the oldest has lost its values`);
  }

  function refuseFrozen(layer: Layer, key: unknown) {
    if (hasFrozen && find(layer, key)?.frozen) throw new TypeError(`${label(key)} is frozen`);
  }

  function refuseExcess(layer: Layer, key: unknown) {
    const entries = entriesToChange(layer);
    // Counting is slow, so it waits until the scope looks full.
    if (entries.size < maxSize || isHeld(entries.get(key))) return;
    const live = [...entries].filter(([each, entry]) => isHeld(entry) && !dropExpired(entries, each));
    if (live.length >= maxSize) throw new RangeError(`${label(key)} exceeds maxSize ${maxSize}`);
  }

  function write(layer: Layer, key: unknown, value: unknown, options?: WriteOptions) {
    checkOptions(`${name}.set`, options, "frozen ttl");
    const { frozen, ttl = defaultTtl } = options ?? {};
    refuseFrozen(layer, (key = normal(key)));
    if (!(ttl >= 0)) throw new RangeError(`${label(key)} needs a ttl of 0 or more`);
    refuseExcess(layer, key);
    hasFrozen ||= frozen;
    entriesToChange(layer).set(key, { value, frozen, expires: Date.now() + +ttl });
    if (ttl < Infinity) layer.sweep ??= { size: 0, time: 0 };
    sweepIfDue(layer);
    layer.own?.(value);
  }

  /** Counts a new scope as open, and gives the function that ends that. */
  function admit({ entries }: Layer) {
    for (const oldest of open) {
      if (open.size < maxScopes) break;
      open.delete(oldest);
      // The entries are changed in place, because a pruned chain holds the same ones in maps of its own.
      for (const entry of oldest.values()) {
        if (entry) Object.assign(entry, { value: undefined, frozen: false, isEvicted: true });
      }
    }
    open.add(entries);
    return () => open.delete(entries);
  }

  /** The store's methods. They apply to `fixed`, as for `root` and `parent`, or else to the scope that is current. */
  function view(fixed?: Layer): unknown {
    const current = () => fixed ?? variable.get();
    const readable = () => (sweepIfDue(root), current() ?? root);
    // A write that has lost its scope must not land in the root, where every other task would read it.
    const writable = () => current() ?? unbound(name);
    const entryOf = (key: unknown) => unlessEvicted(find(readable(), normal(key)));

    const readOnly = reporting(name, debug, {
      use: (key: unknown) => (entryOf(key) ?? unbound(label(key))).value,
      get: (key: unknown) => entryOf(key)?.value,
      getPath(path: string | unknown[]) {
        const [key, ...steps] = Array.isArray(path) ? path : path.split(".");
        return steps.reduce(ownProperty, entryOf(key)?.value);
      },
      getAll: () =>
        Object.fromEntries(
          [...findAll(readable())].flatMap(([key, entry]) =>
            unlessEvicted(entry) && !isObject(key) ? [[key, entry!.value]] : [],
          ),
        ),
      has: (key: unknown) => !!entryOf(key),
      isBound: () => readable() !== root,
    });

    return {
      name,
      readOnly,
      ...readOnly,
      ...reporting(name, debug, {
        provide(values: Values, fn: () => unknown) {
          if (!isObject(values)) throw new TypeError(`${name} needs an object`);
          if (isThenable(values) || values instanceof Set)
            warnOnce(`${name}.provide finds no keys in a promise or a Set`);
          const layer = createChild(readable());
          return run(
            layer,
            () => {
              for (const key of Reflect.ownKeys({ ...values })) write(layer, key, values[key]);
              for (const [key, value] of mapEntriesOf(values)) write(layer, key, value);
              return fn();
            },
            maxScopes < Infinity ? admit(layer) : undefined,
          );
        },
        set: (key: unknown, value: unknown, options?: WriteOptions) => write(writable(), key, value, options),
        delete(key: unknown) {
          const layer = writable();
          refuseFrozen(layer, (key = normal(key)));
          const entry = find(layer, key);
          if (find(layer.parent, key)) entriesToChange(layer).set(key, undefined);
          else entriesToChange(layer).delete(key);
          return isHeld(entry);
        },
      }),
      get parent() {
        const parent = parentOf(readable());
        return parent?.parent && view(parent);
      },
      get root() {
        return view(root);
      },
    };
  }
  return view();
}
