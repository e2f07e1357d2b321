import type { Plugin } from "esbuild";

/** Lets JavaScript import `.egg` files. */
export default function eggc(): Plugin;
