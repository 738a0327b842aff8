import type { Provide, ScopeOptions } from "./scope.js";

type Step<Value, Key> = Value extends object
  ? Key extends keyof Value
    ? Value[Key]
    : Value extends readonly (infer Item)[]
      ? Key extends `${number}`
        ? Item
        : unknown
      : unknown
  : unknown extends Value
    ? unknown
    : undefined;

type AtPath<Value, Path> = Path extends `${infer Key}.${infer Rest}`
  ? AtPath<Step<Value, Key>, Rest>
  : Step<Value, Path>;

type AtSteps<Value, Steps> = Steps extends readonly [infer Key, ...infer Rest]
  ? AtSteps<Key extends object ? TokenValue<Key> : Step<Value, Key extends number ? `${Key}` : Key>, Rest>
  : Steps extends readonly []
    ? Value
    : unknown;

/** Any object is a key of its own. `const user: Token<User> = { name: "user" }` gives its value a type. */
export type Token<Value = unknown> = object & { readonly name?: string; readonly "~value"?: Value };

type TokenValue<Key> = Key extends Token<infer Value> ? Value : unknown;

export interface WriteOptions {
  /** Refuses later changes to the key, in this scope and those inside it. */
  frozen?: boolean;
  /** Milliseconds until the entry expires. */
  ttl?: number;
}

/** The methods of a store that change nothing. */
export interface ReadonlyStore<Shape> {
  /** The key's value in the nearest scope that has it. Throws an `UnboundError` if none has. */
  readonly use: { <Value>(key: Token<Value>): Value; <Key extends keyof Shape>(key: Key): Required<Shape>[Key] };
  /** The key's value in the nearest scope that has it, or `undefined`. */
  readonly get: {
    <Value>(key: Token<Value>): Value | undefined;
    <Key extends keyof Shape>(key: Key): Shape[Key] | undefined;
  };
  /** Follows a path, dotted or as an array, from a key through own properties. */
  readonly getPath: {
    <const Steps extends readonly (PropertyKey | Token)[]>(path: Steps): AtSteps<Shape, Steps> | undefined;
    <Path extends string>(path: Path): AtPath<Shape, Path> | undefined;
  };
  /** A new object with every string and symbol key that `get` would find. */
  readonly getAll: () => Partial<Shape>;
  readonly has: (key: keyof Shape | Token) => boolean;
  /** Whether the caller is inside a `provide`. */
  readonly isBound: () => boolean;
}

/** Keys in a chain of scopes. A read looks up the chain; a write stays in the innermost scope. */
export interface Store<Shape> extends ReadonlyStore<Shape> {
  readonly name: string;
  /** Calls `fn` in a new child scope, which starts with these keys. */
  readonly provide: Provide<Partial<Shape>>;
  /** Throws an `UnboundError` outside every scope. */
  readonly set: {
    <Value>(key: Token<Value>, value: NoInfer<Value>, options?: WriteOptions): void;
    <Key extends keyof Shape>(key: Key, value: Shape[Key], options?: WriteOptions): void;
  };
  /** Removes the key from this scope, and hides an inherited value. Returns whether there was one to see. */
  readonly delete: (key: keyof Shape | Token) => boolean;
  /** The store, fixed on the enclosing scope. The outermost scope has none. */
  readonly parent: Store<Shape> | undefined;
  /** The store, fixed on the keys that all scopes inherit, and that every task shares. */
  readonly root: Store<Shape>;
  readonly readOnly: ReadonlyStore<Shape>;
}

export interface StoreOptions<Shape> extends ScopeOptions<Shape[keyof Shape]> {
  /** The most keys that one scope may hold of its own. One more is a `RangeError`. */
  maxSize?: number;
  /** The most scopes that may be open at once. One more takes the oldest one's own values away. */
  maxScopes?: number;
  /** Milliseconds until an entry expires, where `set` does not say. */
  ttl?: number;
}
