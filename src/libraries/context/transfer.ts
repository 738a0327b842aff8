/** What a registry needs of a context, beyond its public methods. */

/** How a registry turns a context's value into what JSON can hold, and back. Both are synchronous. */
export interface Codec<Value, Input = Value> {
  encode(value: Value): unknown;
  /** Its result passes through the schema. To refuse the data, throw. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as from JSON.parse
  decode(data: any): Input;
}

/** A registered symbol, because a context and its registry may come from different copies of the package. */
export const TRANSFER: unique symbol = /* @__PURE__ */ Symbol.for("async-context-polyfill/context");

export interface Transferable {
  /** Absent on a context that version 0.1 made. */
  [TRANSFER]?: {
    codec: Codec<unknown> | undefined;
    /** Passes a value through the schema. Absent on a context that an older copy of the package made. */
    parse?(value: unknown): unknown;
    /** Checks a value as `set` does, and gives the function that then sets it. */
    prepare(value: unknown): () => void;
  };
}
