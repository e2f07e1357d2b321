import type { WebpackPluginInstance } from "webpack";

/** Lets JavaScript import `.egg` files. */
export default function eggc(): WebpackPluginInstance;
