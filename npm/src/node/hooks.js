// The hook that makes Node load `.egg` files.

import { fileURLToPath } from "node:url";
import { compileModule } from "./modules.js";

/** @type {import("node:module").LoadHook} */
export function load(url, context, nextLoad) {
  const { protocol, pathname } = new URL(url);
  if (protocol !== "file:" || !pathname.endsWith(".egg")) {
    return nextLoad(url, context);
  }
  const { code, mapComment, message, diagnostics } = compileModule(fileURLToPath(url), "node");
  if (code === undefined) {
    // The message has the place in the Egg file. The calls that led here would only bury it.
    const error = Object.assign(new SyntaxError(message), { stack: message });
    throw Object.defineProperty(error, "diagnostics", { value: diagnostics });
  }
  return { format: "module", source: code + mapComment, shortCircuit: true };
}
