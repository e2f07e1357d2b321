// What every runner is given, and gives back. src/driver/job.rs and src/world/report.rs explain them.

export interface Job {
  /** It has one of the two. Only the npm package can run an interpretation. */
  work: { script?: Script; interpretation?: object };
  args: string[];
  allowRead: boolean;
  timeout: Duration | null;
  maxMemory: number | null;
  /** What Node's heap may take, and what Node needs for itself, in MiB. */
  heapMib?: number | null;
  overheadMib?: number;
  share?: "nothing" | "streams" | "signals" | "all";
  /** Without it, the program reads standard input. */
  input?: string | null;
}

export interface Script {
  code: string;
  name: string;
  imports: { specifier: string; importer: string; file: [path: string, suffix: string] | null }[];
  waits?: boolean;
  maxCallDepth?: number | null;
  maxReportedCalls?: number;
}

export interface Duration {
  secs: number;
  nanos: number;
}

export interface Thrown {
  class: string;
  message: string;
  causes: string[];
  miscount: object | null;
  places: number[];
  codeOffsets: number[];
  /** The same places in the code, as lines and columns from 1. */
  frames: [line: number, column: number][];
}

export interface Ending {
  Value?: string;
  Thrown?: Thrown;
  Exited?: number;
}

/** It has one of the two. */
export interface Report {
  Ended?: { ending: Ending; elapsed: Duration; remarks: { metUnspecified: boolean; isUnlikeNode: boolean } };
  Stopped?: { Time?: Duration; Memory?: number; Output?: number } | "Cancelled";
}

/** What a Node process says of its job. */
export interface Message extends Report {
  failure?: { code?: string; errno?: number; message: string };
}

/**
 * Runs a job, and gives `write` what it prints. Aborting `signal` stops the job, and its reason is then
 * the report. The promise is rejected if the engine dies.
 */
export type Runner = (job: Job, write: (output: string | Uint8Array) => unknown, signal: AbortSignal) => Promise<Report>;
