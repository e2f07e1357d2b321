// Runs one compiled program off the page's thread, and sends back only as much output as it shows.

importScripts("inspect.js");

const MAX_WRITES = 5000;
const MAX_CHARACTERS = 200_000;

addEventListener("message", ({ data: { code, input } }) => {
  const lines = String(input).split("\n");
  let [writes, characters, isCut] = [0, 0, false];

  /** @param {string} text */
  const write = (text) => {
    if (!isCut) {
      const output = text.slice(0, MAX_CHARACTERS - characters);
      [writes, characters] = [writes + 1, characters + text.length];
      isCut = writes >= MAX_WRITES || characters >= MAX_CHARACTERS;
      postMessage({ output, isCut });
    }
  };
  console.log = (value) => isCut || write(`${logText(value)}\n`);
  globalThis.eggcHost = {
    write,
    readLine: () => (lines.length > 1 || lines[0] ? (lines.shift() ?? null) : null),
    readFile() {
      throw new Error("the playground has no files to read");
    },
  };

  const started = performance.now();
  try {
    importScripts(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
    postMessage({ milliseconds: performance.now() - started });
  } catch (/** @type {any} */ error) {
    const frames = String(error.stack).matchAll(/blob:.*:(\d+):(\d+)\)?$/gm);
    const places = Array.from(frames, ([, line, column]) => [Number(line), Number(column)]);
    postMessage({ error: `${error.name}: ${error.message}`.slice(0, MAX_CHARACTERS), places });
  }
});
