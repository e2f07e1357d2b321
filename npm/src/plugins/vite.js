// Vite bundles dependencies and workers apart from the page, and its server takes paths for URLs.

import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { plugin } from "./plugin.js";

/** @type {(error: unknown, frame: { file: string }) => boolean} */
const isOutsideRuntime = (_, { file }) => !file.endsWith("/eggc/runtime.js");

/** @returns {import("vite").Plugin} */
function vite() {
  let root = "";
  return {
    .../** @type {import("vite").Plugin} */ (plugin.vite()),
    config(/** @type {any} */ { test }) {
      const bundler = this?.meta && "rolldownVersion" in this.meta ? "rolldown" : "esbuild";
      return {
        // Vite would copy the package's code to its cache, and leave the WebAssembly behind.
        optimizeDeps: { exclude: ["eggc"], [`${bundler}Options`]: { plugins: [plugin[bundler]()] } },
        worker: { plugins: () => [vite()] },
        // Vitest shows the first frame of a failure, which should be the Egg that called the helper.
        test: { onStackTrace: test?.onStackTrace ?? isOutsideRuntime },
      };
    },
    configResolved: (config) => void (root = config.root),
    resolveId: {
      order: "pre",
      // Vite would cut `c#/lib.egg` off at the `#`.
      handler(specifier, importer = "") {
        if (!/^\.{0,2}\/.*\.egg$/.test(specifier) || !/#|%23/.test(specifier + importer)) {
          return null;
        }
        const [name, folder] = [specifier, dirname(importer)].map((it) => it.replaceAll("%23", "#"));
        return [resolve(folder, name), join(root, name)].find(existsSync)?.replaceAll("\\", "/").replaceAll("#", "%23");
      },
    },
    configureServer({ middlewares }) {
      middlewares.use((request, _, next) => {
        // Without `import` in its query, a worker's file would be served as it is.
        request.url = request.url?.replace(/\.egg\?(?=worker_file)/, "$&import&");
        // Vite writes the URL of `50%.egg` unescaped, and then cannot read it.
        request.url = request.url?.replace(/%(?![\da-f]{2})(?=[^?]*\.egg)/gi, "%25");
        next();
      });
    },
  };
}

export { vite as default, vite as "module.exports" };
