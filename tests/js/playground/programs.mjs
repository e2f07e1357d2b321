// No way of opening a program loses another.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { using } from "./page.mjs";

const FROM_FILE = 'print("from the file")';

export async function usePrograms(page, address) {
  const { see, texts, type, holds, tab, visit } = using(page, address);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  async function listed() {
    await press("Programs");
    const rows = await page.locator("#program-list button.title").evaluateAll((all) => all.map((it) => `${it.firstChild.textContent}: ${it.lastChild.textContent}`));
    await press("Close");
    return rows.sort();
  }
  const reopen = async (name) => (await press("Programs"), page.locator("#program-list button.title", { hasText: name }).click());

  // What versions 1 and 2 have stored, and their links.
  await visit();
  assert.deepEqual(await listed(), []);
  await page.evaluate((items) => Object.assign(globalThis.localStorage, items), {
    "eggc-playground": '{"program":{"name":"old.wt","language":"webtongue","source":"print 77"},"basis":"print(\\"from the file\\")"}',
    "eggc-program:1-2": '{"name":"two.egg","language":"egg","source":"print(readLine())","input":"é","savedAt":1,"version":2}',
    "eggc-program:damaged": "{",
  });
  await visit();
  await holds(FROM_FILE);
  await visit({ language: "tasarim", source: 'print("é &");' });
  await see("#javascript", '$print("é &")');
  await visit("v=2&name=sum.egg&language=egg&input=a%0Ab&optimize=0&source=print%28%2B%281%2C+2%29%29");
  await see("#javascript", "1 + 2");
  assert.equal(await page.inputValue("#input"), "a\nb");
  await page.goto(`${address}#v=2&source=print%281%2`);
  await see("#banner", "cut short");
  await reopen("old.wt");
  await see("#javascript", "$print(77)");
  await reopen("two.egg");
  await page.click("#run");
  await see("#output", "é");
  const earlier = ["old.wt: print 77", "two.egg: print(readLine())"];
  assert.deepEqual(await listed(), earlier);

  // An edit is kept across a reload, a sample, a link and a file.
  await visit();
  await type('print("é & #=+%")');
  await page.click("#share");
  const link = page.url();
  await type("print(5)");
  await page.reload();
  await holds("print(5)");
  await page.press("#samples", "ArrowDown");
  await see("#name", "factorial.egg");
  await page.goto(link);
  await holds('print("é & #=+%")');
  await page.setInputFiles("#file", { name: "disk.tas", mimeType: "text/plain", buffer: Buffer.from("\ufeffprint(1);\r\n", "utf16le") });
  await holds("print(1);\n");
  await page.setInputFiles("#file", { name: "latin.egg", mimeType: "text/plain", buffer: Buffer.from('"é"', "latin1") });
  await see("#banner", "latin.egg cannot be opened");
  assert.deepEqual(await listed(), [...earlier, "start.egg: print(5)"].sort());
  await visit();
  await holds(FROM_FILE);

  // Renaming, downloading, and deleting with a way back.
  await press("Programs");
  await press("Rename start.egg");
  await page.keyboard.type("mine\n");
  const [download] = await Promise.all([page.waitForEvent("download"), press("Download mine.egg")]);
  assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["mine.egg", "print(5)"]);
  await press("Delete mine.egg");
  await page.reload();
  assert.deepEqual(await listed(), earlier);
  await press("Programs");
  await press("Restore mine.egg");
  await press("Close");

  // Two tabs on one program.
  const other = await page.context().newPage();
  await using(other, address).visit();
  await other.click("#show-programs");
  await other.click("#program-list button.title:has-text('mine.egg')");
  await reopen("mine.egg");
  await other.fill("#source", "print(6)");
  await see("#banner", "kept as mine (2).egg");
  await type("print(7)");
  await Promise.all([page.reload(), other.reload()]);
  await Promise.all([holds("print(7)"), using(other, address).holds("print(6)")]);
  assert.deepEqual(await listed(), ["mine (2).egg: print(7)", "mine.egg: print(6)", ...earlier]);

  // Another tab has taken the same name at the same moment.
  await other.evaluate(() => globalThis.localStorage.setItem("eggc-program:0", '{"name":"mine (2).egg","language":"egg","source":"","input":"","savedAt":1,"version":2}'));
  await see("#name", "mine (3).egg");
  await other.evaluate('localStorage.removeItem("eggc-program:0")');

  // Undo and redo reach back only to when the program was opened.
  const repeat = async (key, field) => {
    for (let times = 0; times < 8; times++) {
      await page.press(field, key);
    }
  };
  const fields = () => Promise.all(["#source", "#input"].map((field) => page.inputValue(field)));
  await press("Programs");
  await press("New");
  await page.locator("#source").pressSequentially("do(print(1),print(2))");
  await press("Format");
  await holds("do(print(1), print(2))\n");
  await tab("Input");
  await type("print(0)");
  await page.fill("#input", "one");
  await page.fill("#input", "two");
  await page.press("#input", "Control+z");
  await reopen("two.egg");
  for (const field of ["#source", "#input"]) {
    for (const key of ["Control+Shift+z", "Control+z"]) {
      await repeat(key, field);
      assert.deepEqual(await fields(), ["print(readLine())", "é"]);
    }
  }
  await page.press("#source", "x");
  await repeat("Control+z", "#source");
  assert.deepEqual(await fields(), ["print(readLine())", "é"]);

  // What changes nothing is no edit.
  const before = await listed();
  await page.selectOption("#samples", "hanoi.egg");
  await page.press("#source", "Control+z");
  await page.dispatchEvent("#source", "input");
  assert.deepEqual(await listed(), before);
  await reopen("mine (3).egg");

  // Storage that is full, and then has room again.
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size >= 1; ) {
      try {
        globalThis.localStorage.setItem(`filler ${key++}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  const long = `print("${"long ".repeat(20)}")`;
  await type(long);
  await see("#banner", "storage is full");
  await page.selectOption("#samples", "hanoi.egg");
  await reopen("mine (3).egg");
  await holds(long);
  await page.evaluate('localStorage.removeItem("filler 0")');
  await type(`${long} `);
  assert.deepEqual([await page.isHidden("#banner"), await texts("#name span")], [true, ["saved"]]);

  // Storage that is off.
  await other.addInitScript('Object.defineProperty(window, "localStorage", { get() { throw new DOMException("", "SecurityError"); } })');
  await using(other, address).visit();
  await other.fill("#source", "print(8)");
  await using(other, address).see("#banner", "storage is off");
  await using(other, address).see("#javascript", "console.log(8)");
  await other.close();
}
