import { install } from "async-context-polyfill/install";

export const { Variable } = install({ preserve: "stacks" }).AsyncContext;
