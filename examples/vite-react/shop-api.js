/** The shop's server, as a Vite plugin. It is slow, so that the work of several clicks overlaps. */
import { text } from "node:stream/consumers";

const DELAY_MS = Number(process.env.API_DELAY_MS ?? 600);

const ANSWERS = new Map(
  Object.entries({
    address: () => ({ town: "york" }),
    cart: (id) => id,
    charges: (method) => ({ isAccepted: method != "card" }),
    delivery: () => "Friday",
    depots: () => "north",
    offer: () => "two for one",
    orders: () => "placed",
    products: (id) => ({ id, price: "£2" }),
    ratings: () => 4,
    reviews: () => "latest",
    shelves: (shelf) => (shelf == "bakery" ? ["bread", "cake"] : ["tea", "milk"]),
    stock: () => 12,
  }),
);

function answer(request, response) {
  const [, name, id] = request.url.split("/");
  if (!ANSWERS.has(name)) return response.writeHead(404).end();
  response.setHeader("content-type", "application/json");
  setTimeout(() => response.end(JSON.stringify(ANSWERS.get(name)(id))), DELAY_MS);
}

/** Stands in for Sentry, and prints each error report. An envelope has a line of JSON for each header and each item. */
async function printReport(request, response) {
  const event = (await text(request)).split("\n").find((line) => line.includes('"exception"'));
  if (event) console.log(`Sentry got ${event}`);
  response.end("{}");
}

function serve({ middlewares }) {
  middlewares.use("/api", answer);
  middlewares.use("/sentry", printReport);
}

export const shopApi = { name: "shop-api", configureServer: serve, configurePreviewServer: serve };
