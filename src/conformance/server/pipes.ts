/** The `status`, `header` and `trickle` pipes. https://web-platform-tests.org/writing-tests/server-pipes.html */
import type { ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

/** Each step is a count of bytes to send, or `d` and the seconds to wait. What is left goes at the end. */
async function trickle(response: ServerResponse, body: Buffer, steps: string[]): Promise<void> {
  let sent = 0;
  for (const step of steps) {
    if (!/^(\d+|d\d*\.?\d+)$/.test(step)) throw new Error(`Unknown trickle step "${step}"`);
    if (step.startsWith("d")) {
      response.flushHeaders();
      await sleep(Number(step.slice(1)) * 1000, null, { ref: false });
    } else response.write(body.subarray(sent, (sent += Number(step))));
  }
  response.end(body.subarray(sent));
}

export async function sendThroughPipes(response: ServerResponse, body: Buffer, pipes: string | null): Promise<void> {
  let steps: string[] = [];
  for (const pipe of pipes?.split("|") ?? []) {
    const [, name, argument = ""] = /^(\w+)\((.*)\)$/.exec(pipe) ?? [];
    const [first = "", ...rest] = argument.split(",");
    if (name == "status") response.statusCode = Number(first);
    else if (name == "header") response.setHeader(first, rest.join(",").trim());
    else if (name == "trickle") steps = argument.split(":");
    else throw new Error(`Unknown pipe "${pipe}"; known: status, header, trickle`);
  }
  await trickle(response, body, steps);
}
