// Builds the compiler for WebAssembly, with whichever Rust on this machine can.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

const TARGET = "wasm32-unknown-unknown";
const BUILD = `rustc --locked --lib --crate-type cdylib --target ${TARGET} --profile wasm`.split(" ");
const FEATURES = ["--no-default-features", "--features", "commands"];

/**
 * V8 gives a function stack for all that is inlined into it, and JavaScript has about 1 MB. With
 * larger functions inlined, the recursive passes would not reach the nesting limit.
 */
const SMALL_FRAMES = ["-C", "llvm-args=-inline-max-stacksize=48"];

/**
 * What the recursive passes need of the module's own stack. To take it from the heap for each call would
 * make the memory grow whenever something small had moved into its place.
 */
const DEEP_STACK = ["-C", `link-arg=-zstack-size=${32 << 20}`];

/** Only tiny functions are inlined, and an index or an address takes no more bytes than it needs. */
const SMALL_CODE = ["-C", "llvm-args=-inline-threshold=12", "-C", "link-arg=--compress-relocations"];
const FOR_RUSTC = ["--", ...SMALL_FRAMES, ...DEEP_STACK, ...SMALL_CODE];

/** Debian's `cargo-web` and `rustc-web`, which can build the standard library from `rust-web-src`. */
const DEBIAN = { cargo: "/usr/bin/cargo", rustc: "/usr/bin/rustc" };

/** @param {string[]} args */
const askRustc = (...args) => execFileSync("rustc", args, { encoding: "utf8" }).trim();

/**
 * @param {string} targetFolder Cargo's
 * @returns {string} the path of the module
 */
export function buildWasm(targetFolder) {
  const hasTarget = () => existsSync(askRustc("--print", "target-libdir", "--target", TARGET));
  if (!hasTarget()) {
    spawnSync("rustup", ["target", "add", TARGET], { stdio: "inherit" });
  }
  if (hasTarget()) {
    execFileSync("cargo", [...BUILD, ...FEATURES, ...FOR_RUSTC], { stdio: "inherit" });
  } else {
    buildFromStandardLibrarySource();
  }
  return join(targetFolder, TARGET, "wasm", "eggc.wasm");
}

function buildFromStandardLibrarySource() {
  if (!existsSync(DEBIAN.cargo)) {
    throw new Error(`Rust's ${TARGET} target is missing. On Debian, install rustc-web, cargo-web and rust-web-src.`);
  }
  const env = {
    ...process.env,
    RUSTC: DEBIAN.rustc,
    RUSTC_BOOTSTRAP: "1",
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: join(askRustc("--print", "target-libdir"), "../bin/rust-lld"),
  };
  const args = [...BUILD, ...FEATURES, "-Zbuild-std=std,panic_abort", ...FOR_RUSTC];
  execFileSync(DEBIAN.cargo, args, { stdio: "inherit", env });
}
