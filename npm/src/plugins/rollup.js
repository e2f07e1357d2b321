import { plugin } from "./plugin.js";

const { rollup } = plugin;

export { rollup as default, rollup as "module.exports" };
