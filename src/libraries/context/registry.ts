import { isObject } from "../../base/intrinsics.js";
import { refusePromise } from "../functions.js";
import type { Context } from "./context.js";
import { ValidationError } from "./errors.js";
import { checkOptions, mapEntriesOf } from "./input.js";
import { type Conversion, conversionsIn, isRecord, isUndone, isWritable } from "./json.js";
import type { Provide } from "./scope.js";
import { TRANSFER, type Transferable } from "./transfer.js";

/** Named contexts that travel together as text. */
export interface Registry {
  /** The values of the contexts that are bound, as versioned JSON. */
  readonly serialize: () => string;
  /** Calls `fn` with the contexts as they were at `serialize`. Throws a `ValidationError` on bad data. */
  readonly provide: Provide<string>;
  /** Sets each context that the data has, in its current scope: all of them, or none if one is unbound or refused. */
  readonly apply: (json: string) => void;
}

type Member = Context<unknown, never>;

const VERSION = 1;

/** A reason may quote the data, which anyone may have sent, so it is cut short. */
const refuse = (reason: string, cause?: unknown): never => {
  throw new ValidationError(`Context data ${reason}`.slice(0, 160), { cause });
};

function attempt<Result>(reason: string, fn: () => Result): Result {
  try {
    return fn();
  } catch (error) {
    return refuse(`${reason}: ${error}`, error);
  }
}

function convert(direction: "encode" | "decode", id: string, context: object, value: unknown): unknown {
  const codec = (context as Transferable)[TRANSFER]?.codec;
  if (!codec) return value;
  return refusePromise(
    attempt(`failed to ${direction} at "${id}"`, () => codec[direction](value)),
    `${id} needs a synchronous codec`,
  );
}

const refuseLoss = (key: string, value: unknown): unknown =>
  isWritable(value) ? value : refuse(`is not JSON at "${key}"`);

/**
 * Refuses a value that would be restored as another, as a `Date` would be as a string. The context's schema may undo
 * that, as `z.coerce.date()` does, and a codec is trusted to.
 */
function refuseConversions(id: string, context: object, value: unknown): void {
  const { codec, parse } = (context as Transferable)[TRANSFER] ?? {};
  const conversions = codec || !parse ? [] : conversionsIn(value);
  if (!conversions.length) return;
  const at = ({ path }: Conversion) => `is not JSON at "${path.at(-1) ?? id}": give ${id} a codec`;
  const restored = attempt(at(conversions[0]!), () => parse!(JSON.parse(JSON.stringify(value))));
  for (const conversion of conversions) if (!isUndone(conversion, restored)) refuse(at(conversion));
}

/** ASCII fits in a header, and survives a reader that assumes the wrong code page. */
const toAscii = (json: string) =>
  json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** `contexts` maps the names in the data to contexts. `maxLength` limits the text, in both directions. */
export const createRegistry = (
  contexts: Readonly<Record<string, Context<unknown, never>>>,
  options: { maxLength?: number } = {},
): Registry => {
  checkOptions("createRegistry", options, "maxLength");
  const { maxLength = 65536 } = options;
  /** Read at each use, because a context may be added later. */
  const members = () => [...Object.entries(contexts), ...(mapEntriesOf(contexts) as [string, Member][])];
  const limit = (json: string) => (json.length <= maxLength ? json : refuse(`exceeds maxLength ${maxLength}`));

  /** The decoded value of each context that the text has. */
  function parse(json: string): Map<string, never> {
    if (typeof json !== "string") refuse("needs to be a string");
    limit(json);
    // Trimming also takes off a byte-order mark.
    const { version, contexts: values } = attempt(
      "is not JSON",
      () => (JSON.parse(json.trim()) ?? {}) as Record<string, unknown>,
    );
    // An object is not shown, since it may be nested deeper than the stack.
    if (version !== VERSION)
      refuse(`has version ${isObject(version) ? "object" : JSON.stringify(version)}, not ${VERSION}`);
    if (!isRecord(values)) return refuse('needs an object at "contexts"');
    return new Map(
      members()
        .filter(([id]) => Object.hasOwn(values, id))
        .map(([id, context]) => [id, convert("decode", id, context, values[id]) as never]),
    );
  }

  return {
    serialize() {
      const bound = members().filter(([, context]) => context.isBound());
      const values = Object.fromEntries(
        bound.map(([id, context]) => [id, convert("encode", id, context, context.get())]),
      );
      const json = limit(toAscii(JSON.stringify({ version: VERSION, contexts: values }, refuseLoss)));
      for (const [id, context] of bound) refuseConversions(id, context, values[id]);
      return json;
    },

    provide(json: string, fn: () => unknown) {
      const values = parse(json);
      // A context that the data lacks is unbound, or `fn` would see the value of whichever task restored it.
      return members().reduceRight(
        (inner, [id, context]) =>
          () =>
            values.has(id) ? context.provide(values.get(id)!, inner) : context.without(inner),
        fn,
      )();
    },

    apply(json: string) {
      const byId = new Map(members());
      const writes = [...parse(json)].map(([id, value]) => {
        const context = byId.get(id)!;
        return (context as Transferable)[TRANSFER]?.prepare(value) ?? (() => context.set(value));
      });
      for (const write of writes) write();
    },
  };
};
