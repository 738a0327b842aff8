import { cloudflare } from "@cloudflare/vite-plugin";
import asyncContext from "async-context-polyfill/plugin";

export default {
  plugins: [cloudflare({ configPath: "wrangler.vite.jsonc", inspectorPort: false }), asyncContext.vite()],
};
