// The playground's address is the second argument.

import { withPage } from "./browser.mjs";
import { usePlayground } from "./playground/all.mjs";

await withPage((page) => usePlayground(page, process.argv[3]));
