/** What the recipes for Cloudflare's tools share. */
import { join } from "node:path";
import { recipe } from "./support.js";

/** The examples' date, at which the engine's backing is the default, and one at which the patched backing is. */
export const DATES = ["2026-12-01", "2026-04-01"];

export const WRANGLER_DEV = ["dev", "--local", "--ip=127.0.0.1", "--port=0", "--inspector-port=0"];
export const WRANGLER_READY = /Ready on (http:\S+)\s/;

/** A recipe whose tools stay off the network, and away from the user's login, logs and running workers. */
export function cloudflareRecipe(name) {
  const project = recipe(name);
  Object.assign(project.env, {
    // The banner is what checks for updates.
    WRANGLER_HIDE_BANNER: "true",
    WRANGLER_SEND_METRICS: "false",
    WRANGLER_SEND_ERROR_REPORTS: "false",
    WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
    CLOUDFLARE_CF_FETCH_ENABLED: "false",
    XDG_CONFIG_HOME: join(project.scratch, "config"),
    WRANGLER_REGISTRY_PATH: join(project.scratch, "registry"),
    MINIFLARE_REGISTRY_PATH: join(project.scratch, "registry"),
  });
  return project;
}
