// Starts the Chromium whose path is the script's first argument.

import { chromium } from "playwright-core";

export async function withPage(use) {
  const browser = await chromium.launch({ executablePath: process.argv[2] });
  try {
    const context = await browser.newContext({ viewport: { width: 1200, height: 800 } });
    await use(await context.newPage());
  } finally {
    await browser.close();
  }
}
