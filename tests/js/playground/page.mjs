// What the playground's tests do with a page.

export function using(page, address) {
  return {
    see: (selector, hasText) => page.locator(selector, { hasText }).first().waitFor(),
    texts: (selector) => page.locator(selector).allTextContents(),
    type: (text) => page.fill("#source", text),
    holds: (text) => page.waitForFunction((it) => globalThis.document.querySelector("#source").value === it, text),
    tab: (name) => page.getByRole("tab", { name }).click(),
    async visit(fields) {
      await page.goto("about:blank");
      await page.goto(fields ? `${address}#${new URLSearchParams(fields)}` : address);
      await page.locator("#source:enabled").waitFor();
    },
    /** Whether nothing covers it, and no scrolling is needed. */
    isInSight: (selector) =>
      page.locator(selector).last().evaluate((part) => {
        const [{ left, top }] = part.getClientRects();
        return globalThis.document.elementsFromPoint(left + 3, top + 6).includes(part);
      }),
  };
}
