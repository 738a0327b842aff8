import "async-context-polyfill/react";
import cases from "./cases.js";
import { runRandomTasks } from "./random.js";
import { Stage } from "./stage.js";

async function onStage(run) {
  const stage = new Stage();
  try {
    return await run(stage);
  } finally {
    stage.close();
  }
}

globalThis.sentences = Object.keys(cases);
globalThis.runCase = (sentence) => onStage(cases[sentence]);
globalThis.runRandomTasks = (...args) => onStage((stage) => runRandomTasks(stage, ...args));
