import type { Browser, Locator } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.ts";

/** Shares a browser among a file's tests. A test fails if its page throws, breaks its policy or calls another host. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  return async (width = 1200) => {
    const page = await browser.newPage({ viewport: { width, height: 800 }, colorScheme: "light" });
    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on(
      "console",
      (message) => /Security Policy|Trusted|sandbox/.test(message.text()) && problems.push(message.text()),
    );
    page.on("request", (request) => new URL(request.url()).hostname === "127.0.0.1" || problems.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    return page;
  };
}

/** Waits until what the locator finds has these texts. */
export function textsOf(locator: Locator) {
  return expect.poll(() => locator.allTextContents());
}

export function overflowOf(locator: Locator) {
  return locator.evaluate((element) => element.scrollWidth - element.clientWidth);
}
