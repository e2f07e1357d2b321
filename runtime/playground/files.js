// Programs as files on the user's disk.

/** @type {Record<string, string>} */
export const EXTENSIONS = { egg: ".egg", webtongue: ".wt", tasarim: ".tas" };

const MAX_BYTES = 1 << 20;

/**
 * @param {string} name its extension is replaced, if it is a program's
 * @param {string} extension
 * @param {string} text
 */
export function download(name, extension, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name.slice(0, name.length - (EXTENSIONS[languageOf(name) ?? ""]?.length ?? 0)) + extension;
  link.click();
  URL.revokeObjectURL(link.href);
}

/**
 * @param {File} file
 * @returns {Promise<import("./server.js").Program>}
 */
export async function readProgram(file) {
  if (file.size > MAX_BYTES) {
    throw new Error("it is larger than 1 MiB");
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  let source;
  try {
    source = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // No character may be replaced silently.
  }
  if (source === undefined || source.includes("\0")) {
    throw new Error("it is not text in UTF-8; save it in that encoding");
  }
  return { name: file.name, language: languageOf(file.name) ?? "egg", source, input: "" };
}

/** @param {string} name */
const languageOf = (name) => Object.keys(EXTENSIONS).find((language) => name.toLowerCase().endsWith(EXTENSIONS[language]));
