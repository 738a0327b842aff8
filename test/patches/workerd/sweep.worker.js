/** `GET /` lists the probes. `GET /INDEX/ID` runs one in the context `ID`, and answers with all that it read. */
/* global WebSocketPair */
import bindings from "./probes/bindings.js";
import events, { handlers } from "./probes/events.js";
import objects from "./probes/objects.js";
import { variable } from "./probes/reads.js";
import rpc from "./probes/rpc.js";

export { Flow } from "./probes/events.js";
export { Facet, Room } from "./probes/objects.js";
export { Service } from "./probes/rpc.js";

const probes = Object.entries({ ...rpc, ...objects, ...bindings, ...events }).flatMap(([api, members]) =>
  Object.entries(members).map(([member, run]) => ({ api, member, expected: run.expected ?? "context", run })),
);

function greetAndClose() {
  const [client, server] = Object.values(new WebSocketPair());
  server.accept();
  server.send("text");
  server.close(1000);
  return new Response(null, { status: 101, webSocket: client });
}

export default {
  ...handlers,
  async fetch(request, env, ctx) {
    const [, index, id] = new URL(request.url).pathname.split("/");
    if (!index) return Response.json(probes);
    if (index == "socket") return variable.run("server", greetAndClose);
    try {
      return Response.json([await variable.run(id, probes[index].run, env, id, ctx)].flat(Infinity));
    } catch (error) {
      return Response.json([String(error)]);
    }
  },
};
