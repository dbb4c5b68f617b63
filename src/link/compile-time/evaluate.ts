import type { Statement } from "estree";
import * as runtime from "../../../runtime/operations.ts";
import type { Installer } from "../../../runtime/symbols/stash.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Binding } from "../../ast/index.ts";
import { interpret } from "../interpreter/index.ts";

/** An object of the running program that emitted code is handed, as `links[index]`: pragmas, or a pinned variable. */
export type Link = Pragmas | Binding;
/** A piece may also be handed its unit's table of the variables that string evals glimpse. */
export type PieceLink = Link | { runningVariables: true };

export const PARAMETERS = ["runtime", "links", "glob"];
export type PieceFunction = (exports: object, links: unknown[], glob: typeof runtime.glob) => unknown;

/** JavaScript for part of a unit: the body of a function of `PARAMETERS`. Its `code` is printed when it is read. */
export interface FreshPiece {
  tree: Statement[];
  code: string;
  links: PieceLink[];
}

/** A Content-Security-Policy or an edge runtime forbids it, perhaps only from some moment on. */
let hostCompiles = true;

/** Costs much less than compiling, for code that runs once. */
export function interpretPiece(piece: FreshPiece): PieceFunction {
  return interpret(PARAMETERS, piece.tree) as PieceFunction;
}

export function compilePiece(piece: FreshPiece): PieceFunction {
  try {
    if (hostCompiles) return new Function(...PARAMETERS, piece.code) as PieceFunction;
  } catch (error) {
    // These would be about the code itself. Hosts differ in what they refuse with.
    if (error instanceof SyntaxError || error instanceof RangeError) throw error;
    hostCompiles = false;
  }
  return interpretPiece(piece);
}

/** Runs a piece in this runtime. It gets the globs that the parser saw, even if a BEGIN block has since deleted them. */
export function evaluate(compiled: PieceFunction, links: unknown[], globs: Map<string, runtime.Glob>): unknown {
  return compiled(
    runtime,
    links,
    (name: string, install?: Installer) => globs.get(name) ?? runtime.glob(name, install),
  );
}
