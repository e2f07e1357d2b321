import { plugin } from "./plugin.js";

const { webpack } = plugin;

export { webpack as default, webpack as "module.exports" };
