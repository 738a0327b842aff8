import { under } from "../support.js";
import contexts from "./contexts.cases.js";
import detach from "./detach.cases.js";
import disposal from "./disposal.cases.js";
import input from "./input.cases.js";
import middleware from "./middleware.cases.js";
import recipes from "./recipes.cases.js";
import registry from "./registry.cases.js";
import responses from "./responses.cases.js";
import stores from "./stores.cases.js";

export default {
  ...contexts,
  ...stores,
  ...disposal,
  ...detach,
  ...input,
  ...registry,
  ...middleware,
  ...responses,
  ...under("a user can", recipes),
};
