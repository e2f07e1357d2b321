/** A program's text, or the bytes of its file. */
export type Source = string | Uint8Array;

/**
 * Gives the source of an imported Egg file. `path` is `specifier` joined to the folder of
 * `importer`. Throw, or return nothing, when there is no such file.
 */
export type Loader = (
  path: string,
  importer: string,
  specifier: string,
) => Source | { filename: string; source: Source } | null | undefined;

export interface ReadOptions {
  /** Shown in messages and source maps. Its extension picks the language. */
  filename?: string;
  lang?: "egg" | "webtongue" | "tasarim";
  /** Turns Egg's additions off. */
  book?: boolean;
  /** The encoding of a source that is given as bytes. */
  encoding?: string;
  /** Without one, a program cannot import Egg files. */
  loader?: Loader;
}

export interface CheckOptions extends ReadOptions {
  /** Puts the hints among the warnings. */
  hints?: boolean;
}

export interface CompileOptions extends CheckOptions {
  /** `"script"` by default. */
  format?: "script" | "esm" | "cjs" | "html";
  /** On by default. */
  optimize?: boolean;
  minify?: boolean;
  /** `"inline"` also appends the map to the code. */
  sourceMap?: boolean | "inline";
  /** Asks for TypeScript declarations of an `esm` or `cjs` module. `"exact"` gives shapes, and types for parameters. */
  dts?: boolean | "exact";
  /** What the code should say in place of a JavaScript module's specifier. Nothing keeps it, and an error rejects the import. */
  resolve?: (specifier: string, importer: string) => string | undefined;
}

export interface RunOptions extends ReadOptions {
  /** `"node"`, the default, is the JavaScript engine that the package is on, in a browser too. */
  engine?: "node" | "interp";
  /** On by default. */
  optimize?: boolean;
  /** What the program reads. */
  input?: string;
  /** What `args()` gives. */
  args?: string[];
  /** Lets a Tasarım program read files, on Node. */
  allowRead?: boolean;
  /** In seconds. `run` has no limit by default, and `verify` has the command's. */
  timeout?: number;
  /** In MiB. A browser cannot enforce it. */
  maxMemory?: number;
}

/** Lines and columns count from 1, and columns count characters. */
export interface Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Diagnostic<Severity = "error" | "warning"> extends Range {
  severity: Severity;
  message: string;
  file: string;
  help: string[];
  /** Edits of the file, each of which probably mends the problem. */
  fixes: (Range & { replacement: string; title: string })[];
  /** As the command prints it. */
  rendered: string;
}

/** What `hints: true` gives. */
export type Finding = Diagnostic<"error" | "warning" | "hint">;

export interface Compiled<Warning = Diagnostic> {
  code: string;
  /** The source map's JSON, if `sourceMap` asked for it. */
  map: string | null;
  /** If `dts` asked for them. */
  declarations: string | null;
  warnings: Warning[];
}

/** What a run printed, and one of the ways to end. */
export interface Ran {
  output: string;
  /** The program's value, as Node would show it. */
  value?: string;
  /** `name` is the error's class, such as `"TypeError"`. */
  error?: Diagnostic & { name: string };
  /** The limit that it reached. */
  stopped?: string;
  /** Imported JavaScript ended it with this status. */
  exitStatus?: number;
}

export interface Verification {
  verdict: "match" | "mismatch" | "inconclusive" | "stopped";
  /** The diff of a mismatch, or why there is no verdict. */
  details: string | null;
  /** With a match, says if the program went deeper than its built file can. */
  note?: string;
  /** The interpreter's run. */
  reference: Ran;
  compiled: Ran;
}

/** A rejected program, or a wrong option, which has no diagnostics. */
export class EggError extends Error {
  diagnostics: Diagnostic[];
}

/** @throws {EggError} */
export function compile(source: Source, options: CompileOptions & { hints: true }): Compiled<Finding>;
export function compile(source: Source, options?: CompileOptions): Compiled;

/** The errors that reject a program, or else its warnings. */
export function check(source: Source, options: CheckOptions & { hints: true }): Finding[];
export function check(source: Source, options?: CheckOptions): Diagnostic[];

/**
 * An Egg program in the book's style, as `eggc fmt` writes it.
 * @throws {EggError} if it does not parse
 */
export function format(source: Source, options?: Omit<ReadOptions, "loader">): string;

/** Runs a program away from the caller's thread. A failure at run time is part of the result. */
export function run(source: Source, options?: RunOptions): Promise<Ran>;

/** Runs a program on the interpreter and compiled, and compares the two. */
export function verify(source: Source, options?: RunOptions): Promise<Verification>;
