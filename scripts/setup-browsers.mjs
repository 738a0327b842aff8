/**
 * Installs the browsers that the tests need and this machine lacks: Debian's own where it can, else Playwright's.
 * On Debian it also installs the engines' shells. Elsewhere, the test of a missing shell says what to install.
 */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { BARE_SHELLS, findBareShell } from "../test/support/bare-shells.js";
import { BROWSERS, DEBIAN_PACKAGES, findBrowser, lacksDisplay } from "../test/support/browsers.js";

async function missingBrowsers() {
  const missing = [];
  for (const name of BROWSERS) {
    const found = await findBrowser(name);
    if (!found || (name == "webkit" && !found.playwright && lacksDisplay())) missing.push(name);
  }
  return missing;
}

function run(command, ...args) {
  console.log(`> ${[command, ...args].join(" ")}`);
  return spawnSync(command, args, { stdio: "inherit" }).status === 0;
}

/** Ubuntu has apt too, but its browser packages are stubs for snaps. */
const isDebian = existsSync("/etc/os-release") && /^ID="?debian"?$/m.test(readFileSync("/etc/os-release", "utf8"));

function aptInstall(packages) {
  const apt = [...(process.getuid() === 0 ? [] : ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"];
  // One list that fails to update need not be the one that has the browsers.
  run(...apt, "update");
  run(...apt, "install", "--yes", ...packages);
}

const installWithApt = (names) => aptInstall(names.flatMap((name) => DEBIAN_PACKAGES[name]));

function installWithPlaywright(names) {
  const cli = join(dirname(createRequire(import.meta.url).resolve("playwright/package.json")), "cli.js");
  run(process.execPath, cli, "install", ...(process.platform == "linux" ? ["--with-deps"] : []), ...names);
}

let missing = await missingBrowsers();
for (const install of [...(isDebian ? [installWithApt] : []), installWithPlaywright]) {
  if (!missing.length) break;
  install(missing);
  missing = await missingBrowsers();
}
if (missing.length) {
  console.error(`Could not install ${missing.join(", ")}. See "Runtimes" in docs/conformance.md.`);
  process.exit(1);
}

const missingShells = Object.keys(BARE_SHELLS).filter((name) => !findBareShell(name));
if (isDebian && missingShells.length) aptInstall(missingShells.map((name) => BARE_SHELLS[name].debian));
