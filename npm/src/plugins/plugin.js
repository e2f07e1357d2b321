// The plugin for every bundler.

import { existsSync } from "node:fs";
import { URLSearchParams } from "node:url";
import { createUnplugin } from "unplugin";
import { Modules } from "../node/modules.js";

/** @typedef {import("../../types/index.js").Diagnostic} Diagnostic */

/** With these Vite gives something other than the module: its text, its URL, or a worker's class. */
const OTHER_FORMS = ["raw", "url", "worker", "sharedworker"];

export const plugin = createUnplugin(() => hooks(new Modules()));

/** @type {(modules: Modules) => import("unplugin").UnpluginOptions} */
const hooks = (modules) => ({
  name: "eggc",
  buildStart: () => modules.forget(),
  watchChange: () => modules.forget(),
  load: {
    filter: { id: { include: /\.egg($|[?#])/, exclude: /^\0/ } },
    handler(id) {
      const { path, query } = fileAndQuery(id);
      if (path === undefined || OTHER_FORMS.some((form) => query.has(form))) {
        return null;
      }
      const isClassicWorker = query.has("worker_file") && query.get("type") === "classic";
      const { code, map, message, diagnostics, files } = modules.compile(path, isClassicWorker ? "classicWorker" : "bundler");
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
  rollup: {
    // The other bundlers find the file of `./lib.egg?v=1` by themselves.
    async resolveId(specifier, importer) {
      const [, path, query] = /^([^\0].*\.egg)(\?.*)$/.exec(specifier) ?? [];
      const found = query ? await this.resolve(path, importer) : null;
      return found && { ...found, id: found.id + query };
    },
  },
});

/**
 * In `lib.egg?v=1` the `?` starts a query, but in `c#/lib.egg` the `#` is part of a name. Only the disk
 * can tell. An id that is no file belongs to another plugin.
 * @param {string} id
 */
function fileAndQuery(id) {
  // webpack escapes a name's `#` with a NUL, and `vite.js` with `%23`.
  const spellings = [id.replaceAll("\0", ""), id.replaceAll("%23", "#")];
  const readings = spellings.flatMap((text) => [...text.matchAll(/[?#]|$/g)].map(({ index }) => [text.slice(0, index), text.slice(index)]));
  const [path, query] = readings.findLast(([path]) => path.endsWith(".egg") && existsSync(path)) ?? [];
  return { path, query: new URLSearchParams(query) };
}

/**
 * A bundler says for itself whether this is an error or a warning.
 * @param {Diagnostic} diagnostic
 */
function placed({ rendered, file, line, column }) {
  return { message: rendered.replace(/^(error|warning): /, ""), id: file, loc: { file, line, column: column - 1 } };
}
