// The playground's address is the second argument.

import { withPage } from "./browser.mjs";
import { usePlayground } from "./use-playground.mjs";

await withPage((page) => usePlayground(page, process.argv[3]));
