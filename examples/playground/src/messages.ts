// What the page and its workers say to each other.

import type { OutputChunk } from "pl2js/browser";
import type { Program } from "./program.ts";

export interface Request {
  action: "compile" | "run";
  program: Program;
}

/** The ES modules of a program by file name, the entry first. */
export type Modules = [fileName: string, code: string][];

export interface Compiled {
  modules: Modules;
  /** For each line of the entry, the line of Perl that it came from, or 0. */
  origins: number[];
  milliseconds: number;
}

export interface Problem {
  message: string;
  line: number;
}

export interface Output {
  chunks: OutputChunk[];
  /** Something before these was left out. */
  isCut: boolean;
}

export type Reply =
  | { kind: "started" }
  | ({ kind: "compiled" } & Compiled)
  | { kind: "failed"; problems: Problem[] }
  | ({ kind: "output" } & Output)
  | { kind: "exited"; status: number; milliseconds: number; death?: Problem };

/** In bytes. */
export type Weight = { minified: number; gzipped: number } | { failure: string };
