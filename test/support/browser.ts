// Headless Chromium for the tests of pages. Use under `describe.skipIf(!has.chromium)`.

import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "./chromium.js";

const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 844 };

const isOwn = (requested, url) =>
  /^(data|blob):/.test(requested) ||
  (url.startsWith("file:") ? requested === url : requested.startsWith(`${new URL(url).origin}/`));

/**
 * Call at the top of a suite. Returns `open(url, viewport?)`, which gives a Playwright page. A test
 * fails if one of its pages logs an error, throws, shows a dialogue, or asks for anything beyond
 * its own origin (for a `file:` page, beyond itself). Such a request is stopped, not sent.
 */
export function useBrowser() {
  let browser: import("playwright-core").Browser;
  const problems = [];
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (url, viewport = LAPTOP) => {
    const context = await browser.newContext({ viewport });
    context.setDefaultTimeout(90_000);
    await context.route(
      (requested) => !isOwn(requested.href, url),
      (route) => {
        problems.push(`outside request: ${route.request().url()}`);
        return route.abort();
      },
    );
    const page = await context.newPage();
    page.on("console", (message) => {
      if (message.type() === "error") problems.push(`console: ${message.text()}`);
    });
    page.on("pageerror", (error) => problems.push(`thrown: ${error.stack}`));
    page.on("dialog", (dialog) => {
      problems.push(`dialogue: ${dialog.message()}`);
      return dialog.dismiss();
    });
    await page.goto(url);
    return page;
  };
}

/** How far the page reaches beyond the window's right edge. */
export function overflowPx(page) {
  return page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
}
