// The hook that makes Node load `.egg` files.

import { fileURLToPath } from "node:url";
import { Modules } from "./modules.js";

const modules = new Modules();

/** @type {import("node:module").LoadHook} */
export function load(url, context, nextLoad) {
  const { protocol, pathname, search } = new URL(url);
  if (protocol !== "file:" || !pathname.endsWith(".egg")) {
    return nextLoad(url, context);
  }
  // A query is how a program asks for a file again, after it has changed.
  if (search) {
    modules.forget();
  }
  return { format: "module", source: compileFile(fileURLToPath(url)), shortCircuit: true };
}

/** @param {string} path */
export function compileFile(path) {
  const { code, mapComment, message, diagnostics } = modules.compile(path, "node");
  if (code === undefined) {
    // The message has the place in the Egg file. The calls that led here would only bury it.
    const error = Object.assign(new SyntaxError(message), { stack: message });
    throw Object.defineProperty(error, "diagnostics", { value: diagnostics });
  }
  return code + mapComment;
}
