// Shows what a program prints, and its error, in the page that `--format html` makes.

/**
 * @param {string} id
 * @param {string} text
 */
function appendText(id, text) {
  document.getElementById(id)?.append(text);
}

console.log = (value) => appendText("output", `${logText(value)}\n`);
globalThis.eggcHost = { write: (/** @type {string} */ text) => appendText("output", text) };
addEventListener("error", ({ error, message }) => {
  appendText("error", error instanceof Error ? `${error.name}: ${error.message}` : message);
});
