// Prints where a file's source map says that some pieces of its code come from.

import { readFileSync } from "node:fs";
import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";

const [file, ...pieces] = process.argv.slice(2);
const map = new TraceMap(readFileSync(`${file}.map`, "utf8"));
const lines = readFileSync(file, "utf8").split("\n");

const origins = pieces.map((piece) => {
  const index = lines.findIndex((line) => line.includes(piece));
  return originalPositionFor(map, { line: index + 1, column: lines[index].indexOf(piece) });
});
console.log(JSON.stringify(origins));
