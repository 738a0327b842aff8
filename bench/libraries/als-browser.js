import { AsyncLocalStorage } from "als-browser";
import { variableOver } from "./storage.js";

export const Variable = variableOver(AsyncLocalStorage);
