import js from "@eslint/js";
import globals from "globals";

// A prelude's top-level names start with `$`. They are shared between its files and used by emitted
// code, which ESLint cannot see; `tsc` checks that each exists.
const preludeRules = {
  "no-undef": "off",
  "no-unused-vars": ["error", { varsIgnorePattern: "^\\$" }],
};

export default [
  { ignores: ["target/"] },
  js.configs.recommended,
  {
    files: ["runtime/*.js", "runtime/{egg,webtongue,tasarim}/*.js"],
    languageOptions: { sourceType: "script" },
    rules: preludeRules,
  },
  {
    files: ["runtime/page/*.js"],
    languageOptions: { sourceType: "script", globals: globals.browser },
  },
  { files: ["runtime/playground/*.js", "runtime/runners/browser-page.js", "runtime/conform/sandbox.js", "tests/platforms/*-page.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["runtime/page/output.js"],
    languageOptions: { globals: { logText: "readonly" } },
  },
  {
    files: ["runtime/runners/{node-*,report}.js", "runtime/conform/{node,harness,arrange,ways}.js", "editors/vscode/**/*.js", "{benches,tests}/**/*.{js,mjs}", "npm/{scripts,test,src/node}/*.js"],
    languageOptions: { globals: globals.node },
  },
  { files: ["npm/src/*.js"], languageOptions: { globals: globals["shared-node-browser"] } },
  {
    files: ["npm/src/browser/*.js"],
    languageOptions: { globals: { ...globals.browser, BROWSER_WORKER_SOURCE: "readonly" } },
  },
  {
    files: ["runtime/runners/browser-worker.js", "runtime/conform/worker.js"],
    languageOptions: { globals: { ...globals.worker, ...globals.commonjs, logText: "readonly", showValue: "readonly" } },
  },
];
