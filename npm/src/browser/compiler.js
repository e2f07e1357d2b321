import { Compiler } from "../instance.js";

/**
 * Not as a stream, which fails on a host that does not know WebAssembly's media type.
 * @param {URL} url
 */
export async function fetchCompiler(url) {
  return new Compiler(await WebAssembly.compile((await fetchFile(url)).source));
}

/**
 * A file's bytes, and its URL after any redirect.
 * @param {URL | string} url
 * @param {string} [integrity] the hash that it must have
 */
export async function fetchFile(url, integrity) {
  const response = await fetch(url, { integrity }).catch((/** @type {Error} */ cause) => {
    throw new Error(`cannot fetch ${url}${integrity ? ", or it fails its integrity check" : ""}`, { cause });
  });
  if (!response.ok) {
    throw new Error(`cannot fetch ${url}: ${response.status} ${response.statusText}`);
  }
  return { filename: response.url, source: new Uint8Array(await response.arrayBuffer()) };
}
