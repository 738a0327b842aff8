/** What the recipes that open a page share. */
import assert from "node:assert/strict";
import { openBrowser } from "../../support/browsers.js";

/** Opens `url` in Chromium, presses the button if one is named, and gives the text of the `<output>` that appears. */
export async function outputOf(url, button) {
  const { page, errors, close } = await openBrowser("chromium", url);
  try {
    if (button) await page.getByRole("button", { name: button }).click({ timeout: 90_000 });
    const text = await page.locator("output").textContent({ timeout: 90_000 });
    assert.deepEqual(errors(), []);
    return text;
  } finally {
    await close();
  }
}
