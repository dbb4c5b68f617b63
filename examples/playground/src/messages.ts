// What the page and its workers say to each other.

export interface Request {
  action: "compile" | "run";
  source: string;
}

export interface Chunk {
  stream: "stdout" | "stderr";
  text: string;
}

export interface Compiled {
  code: string;
  /** For each line of JavaScript, the line of Perl that it came from, or 0. */
  origins: number[];
  milliseconds: number;
}

export interface Problem {
  message: string;
  line: number;
}

export type Reply =
  | ({ kind: "compiled" } & Compiled)
  | { kind: "failed"; problems: Problem[] }
  | { kind: "output"; chunks: Chunk[] }
  | { kind: "exited"; status: number; milliseconds: number };
