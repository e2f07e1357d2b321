// `npm run types`: checks each part of the JavaScript by its own TypeScript project.

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";

/** @type {(folder: string, pattern: RegExp) => string[]} */
const filesIn = (folder, pattern) => readdirSync(folder).filter((name) => pattern.test(name)).map((name) => `${folder}/${name}`);

for (const project of [...filesIn("runtime/types", /^(?!base).*\.json$/), ...filesIn("npm", /^tsconfig\./)]) {
  const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "--checkJs", "-p", project], { stdio: "inherit" });
  process.exitCode ||= status ?? 1;
}
