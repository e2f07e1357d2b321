// Shows what a program prints, and its error, in the page that `--format html` makes.

/**
 * @param {string} id
 * @param {string} text
 */
function appendText(id, text) {
  document.getElementById(id)?.append(text);
}

/** A prompt shows at most this many of the last lines. */
const QUESTION_LINES = 12;

/** What was printed since the last prompt. A browser paints none of it while the program runs. */
let question = "";

/** @param {string} text */
function write(text) {
  question += text;
  appendText("output", text);
}

/** @param {string} [suggestion] */
function readLine(suggestion) {
  const answer = prompt(question.trimEnd().split("\n").slice(-QUESTION_LINES).join("\n"), suggestion);
  question = "";
  return answer;
}

/** @param {any} error */
function showError(error) {
  // A timer or a key may fail again and again, so only the latest is shown.
  document.getElementById("error")?.replaceChildren(error instanceof Error ? `${error.name}: ${error.message}` : String(error));
}

console.log = (...values) => write(`${values.map(logText).join(" ")}\n`);
globalThis.eggcHost = { write, readLine };
addEventListener("error", ({ error, message }) => showError(error instanceof Error ? error : message));
addEventListener("unhandledrejection", ({ reason }) => showError(reason));
