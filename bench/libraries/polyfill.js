import { AsyncContext } from "async-context-polyfill";

export const { Variable } = AsyncContext;
