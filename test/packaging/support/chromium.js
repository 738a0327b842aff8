import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright";

/** Chromium under Playwright: the system's where there is one, and otherwise Playwright's own. */
export const launchChromium = () =>
  chromium.launch({
    executablePath: process.env.PATH.split(delimiter)
      .map((directory) => join(directory, "chromium"))
      .find(existsSync),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
