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

console.log = (value) => write(`${logText(value)}\n`);
globalThis.eggcHost = { write, readLine };
addEventListener("error", ({ error, message }) => {
  appendText("error", error instanceof Error ? `${error.name}: ${error.message}` : message);
});
