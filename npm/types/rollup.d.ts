import type { Plugin } from "rollup";

/** Lets JavaScript import `.egg` files. */
export default function eggc(): Plugin;
