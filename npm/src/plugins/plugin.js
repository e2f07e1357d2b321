// The plugin for every bundler.

import { createUnplugin } from "unplugin";
import { compileModule } from "../node/modules.js";

/** @typedef {import("../../types/index.js").Diagnostic} Diagnostic */

export const plugin = createUnplugin(() => ({
  name: "eggc",
  load: {
    // An id with a query, such as Vite's `?raw`, asks for something other than the module.
    filter: { id: /\.egg$/ },
    handler(id) {
      const { code, map, message, diagnostics, files } = compileModule(id);
      files.forEach((file) => this.addWatchFile(file));
      if (code === undefined) {
        this.error(diagnostics.length > 0 ? placed({ ...diagnostics[0], rendered: message }) : message);
        // Under esbuild an error does not throw, and is dropped unless there is some code.
        return "/* rejected */";
      }
      diagnostics.forEach((warning) => this.warn(placed(warning)));
      return { code, map: JSON.parse(map) };
    },
  },
  // Vite would copy the package's code to its cache, and leave the WebAssembly behind.
  vite: { config: () => ({ optimizeDeps: { exclude: ["eggc"] } }) },
}));

/**
 * A bundler says for itself whether this is an error or a warning.
 * @param {Diagnostic} diagnostic
 */
function placed({ rendered, file, line, column }) {
  return { message: rendered.replace(/^(error|warning): /, ""), id: file, loc: { file, line, column: column - 1 } };
}
