export { type Context, type ContextOptions, createContext } from "./context/context.js";
export type { Operation } from "./context/debug.js";
export { UnboundError, ValidationError } from "./context/errors.js";
export { expressMiddleware, fetchMiddleware, honoMiddleware, type MiddlewareOptions } from "./context/middleware.js";
export { provideAll } from "./context/provide-all.js";
export { createRegistry, type Registry } from "./context/registry.js";
export { createStore } from "./context/store.js";
export type { ReadonlyStore, Store, StoreOptions } from "./context/store-types.js";
