import { Compiler } from "../instance.js";

/**
 * Not as a stream, which fails on a host that does not know WebAssembly's media type.
 * @param {URL} url
 */
export async function fetchCompiler(url) {
  return new Compiler(await WebAssembly.compile(await fetchBytes(url)));
}

/** @param {URL | string} url */
export async function fetchBytes(url) {
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`cannot fetch ${url}: ${response.status} ${response.statusText}`);
  }
  return new Uint8Array(await response.arrayBuffer());
}
