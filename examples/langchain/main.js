import "./context.js";
import { Annotation, Command, getConfig, interrupt, MemorySaver, START, StateGraph } from "@langchain/langgraph";

/** Neither `getConfig` nor `interrupt` is told which run it is in. Both ask the storage. */
async function askForApproval() {
  await new Promise((resolve) => setTimeout(resolve, Math.random() * 20));
  const answer = interrupt(`May ${getConfig().configurable.thread_id} order?`);
  await null;
  return { outcome: `${getConfig().configurable.thread_id}: ${answer}` };
}

const graph = new StateGraph(Annotation.Root({ outcome: Annotation() }))
  .addNode("approval", askForApproval)
  .addEdge(START, "approval")
  .compile({ checkpointer: new MemorySaver() });

async function converse(name, answer) {
  const config = { configurable: { thread_id: name } };
  const paused = await graph.invoke({ outcome: "" }, config);
  const { outcome } = await graph.invoke(new Command({ resume: answer }), config);
  return [paused.__interrupt__[0].value, outcome];
}

const output = document.createElement("output");
output.textContent = await Promise.all([converse("ada", "yes"), converse("bob", "no")]).then(JSON.stringify, String);
document.body.append(output);
