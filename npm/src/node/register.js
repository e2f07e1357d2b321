// `node --import eggc/register`.

import { register } from "node:module";
import { packageFile } from "./compiler.js";

process.setSourceMapsEnabled(true);
register(packageFile("hooks.js"));
