import { readdirSync } from "node:fs";
import react from "@vitejs/plugin-react";
import asyncContext from "async-context-polyfill/plugin";

const pages = readdirSync(new URL(".", import.meta.url)).filter((file) => file.endsWith(".html"));

export default ({ mode }) => ({
  // The plugin is optional: `vite --mode plain` runs without it.
  plugins: [react(), mode != "plain" && asyncContext.vite()],
  build: { rolldownOptions: { input: pages } },
});
