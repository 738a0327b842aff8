import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const BROWSERS = process.env.BROWSERS?.split(",") ?? ["chromium", "firefox", "webkit"];

const commands = {
  chromium: (profile) => [
    "chromium",
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
    "--js-flags=--expose-gc",
    "--remote-debugging-port=0",
    `--user-data-dir=${profile}`,
  ],
  firefox: (profile) => ["firefox-esr", "--headless", "--no-remote", "--profile", profile],
  webkit: () => ["xvfb-run", "-a", "sh", "-c", 'exec /usr/lib/*/webkit2gtk-*/MiniBrowser "$0"'],
};

/** Opens `url` in a new browser. */
export async function openInBrowser(name, url) {
  const profile = mkdtempSync(join(tmpdir(), "async-context-"));
  writeFileSync(
    join(profile, "user.js"),
    'user_pref("network.captive-portal-service.enabled", false); user_pref("network.connectivity-service.enabled", false); user_pref("network.dns.disabled", true);',
  );
  const [command, ...args] = commands[name](profile);
  const child = spawn(command, [...args, url], {
    stdio: "ignore",
    detached: true,
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1", WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: "1" },
  });
  const exited = new Promise((resolve) => child.on("exit", resolve));
  return {
    async close() {
      process.kill(-child.pid);
      await exited;
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
