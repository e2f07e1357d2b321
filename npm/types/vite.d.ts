import type { Plugin } from "vite";

/** Lets JavaScript import `.egg` files. */
export default function eggc(): Plugin;
