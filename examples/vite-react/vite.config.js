import { readdirSync } from "node:fs";
import react from "@vitejs/plugin-react";
import asyncContext from "async-context-polyfill/plugin";
import { shopApi } from "./shop-api.js";

const pages = readdirSync(new URL(".", import.meta.url)).filter((file) => file.endsWith(".html"));

export default ({ mode }) => ({
  // The plugin is optional: `vite --mode plain` runs without it.
  plugins: [react(), shopApi, mode != "plain" && asyncContext.vite()],
  // The shop is one large chunk. Source maps give the names in a stack trace back.
  build: { sourcemap: true, chunkSizeWarningLimit: 1000, rolldownOptions: { input: pages } },
});
