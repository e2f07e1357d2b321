import { plugin } from "./plugin.js";

const { esbuild } = plugin;

export { esbuild as default, esbuild as "module.exports" };
