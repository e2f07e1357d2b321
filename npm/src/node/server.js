// Listens for `npx eggc play`. src/cli/play/website.rs decides what each request gets.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { packageFile } from "./compiler.js";
import { reasonOf, system } from "./system.js";

/** What the page needs of the package, beside the files that are in the WebAssembly. */
const PACKAGE_FILES = new Map([
  ["/eggc/eggc.wasm", "application/wasm"],
  ["/eggc/playground-worker.js", "text/javascript"],
]);

/**
 * @param {import("../instance.js").Compiler} compiler
 * @param {number} port
 * @param {number?} fallback
 */
export async function serve(compiler, port, fallback) {
  const server = createServer(({ method, url = "", headers: { host, origin } }, reply) => {
    const [path] = url.split("?");
    const { response, headers } = compiler.ask({ http: { method, path, host, origin } }, system);
    const mediaType = response.status === 404 && PACKAGE_FILES.get(path);
    reply.writeHead(mediaType ? 200 : response.status, {
      ...Object.fromEntries(headers),
      "Content-Type": mediaType || `${response.mediaType}; charset=utf-8`,
    });
    reply.end(mediaType ? readFileSync(packageFile(path.replace("/eggc/", ""))) : response.body);
  });
  const listen = (/** @type {number} */ number) => once(server.listen(number, "127.0.0.1"), "listening");
  const listening = await listen(port)
    .catch((error) => (fallback === null ? Promise.reject(error) : listen(fallback)))
    .then(
      () => ({ Ok: /** @type {import("node:net").AddressInfo} */ (server.address()).port }),
      (error) => ({ Err: reasonOf(error) }),
    );
  process.exitCode = compiler.ask({ listening }, { ...system, openBrowser });
}

/** @param {string} url */
function openBrowser(url) {
  const opener = { darwin: "open", win32: "explorer" }[String(process.platform)] ?? "xdg-open";
  const child = spawn(opener, [url], { stdio: "ignore", detached: true }).on("error", () => {});
  child.unref();
  if (child.pid === undefined) {
    throw new Error(`cannot start ${opener}`);
  }
}
