// A web server for the project's files, and a browser to open them.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after } from "node:test";
import { chromium as playwright } from "playwright-core";
import { chromium, path } from "./project.js";

// It knows few media types, and has the project under a sub-path.
const TYPES = { html: "text/html; charset=utf-8", js: "text/javascript", css: "text/css" };
/** Paths that a test answers for itself. */
export const routes = new Map();
const server = createServer(({ url }, reply) => {
  const name = url.replace(/^\/class\/7b\/|\?.*/g, "").replace(/\/$/, "/index.html");
  if (routes.has(name)) {
    return routes.get(name)(reply);
  }
  try {
    const body = readFileSync(path(name));
    reply.writeHead(200, { "Content-Type": TYPES[name.split(".").at(-1)] ?? "application/octet-stream" }).end(body);
  } catch {
    reply.writeHead(404).end();
  }
});
await once(server.listen(0, "127.0.0.1"), "listening");
after(() => server.close());
export const root = `http://127.0.0.1:${server.address().port}/class/7b/`;

export async function newPage(t) {
  const browser = await playwright.launch({ executablePath: chromium });
  t.after(() => browser.close());
  const context = await browser.newContext({ viewport: { width: 1200, height: 800 } });
  const [page, printed] = [await context.newPage(), []];
  page.on("console", (message) => message.type() === "log" && printed.push(message.text()));
  page.on("pageerror", ({ message }) => printed.push(message));
  return { page, printed };
}
