import { AsyncLocalStorage } from "node:async_hooks";
import { variableOver } from "./storage.js";

export const Variable = variableOver(AsyncLocalStorage);
