import { offer } from "./harness.js";
import { patchThenable, thenableCases } from "./thenables.js";
import Bluebird from "bluebird";

function defer() {
  let resolve;
  return { promise: new Bluebird((settle) => (resolve = settle)), resolve };
}

offer(thenableCases(defer, () => patchThenable(Bluebird)));
