import { plugin } from "./plugin.js";

const { vite } = plugin;

export { vite as default, vite as "module.exports" };
