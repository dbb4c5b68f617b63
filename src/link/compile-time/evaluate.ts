import type { Statement } from "estree";
import * as runtime from "../../../runtime/operations.ts";
import type { Installer } from "../../../runtime/symbols/stash.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Binding } from "../../ast/index.ts";
import { interpret } from "../interpreter/index.ts";

/** An object of the running program that emitted code is handed, as `links[index]`: pragmas, or a pinned variable. */
export type Link = Pragmas | Binding;

/** JavaScript for part of a unit: the body of a function of `PARAMETERS`. */
export interface Piece {
  code: string;
  links: Link[];
}

export const PARAMETERS = ["runtime", "links", "glob"];
export type PieceFunction = (exports: object, links: unknown[], glob: typeof runtime.glob) => unknown;

/** A piece as it comes from the emitter, whose `code` is printed when it is read. */
export interface FreshPiece extends Piece {
  tree: Statement[];
}

/** A Content-Security-Policy or an edge runtime forbids it, perhaps only from some moment on. */
let hostCompiles = true;

export function compilePiece(piece: FreshPiece): PieceFunction {
  try {
    if (hostCompiles) return new Function(...PARAMETERS, piece.code) as PieceFunction;
  } catch (error) {
    // These would be about the code itself. Hosts differ in what they refuse with.
    if (error instanceof SyntaxError || error instanceof RangeError) throw error;
    hostCompiles = false;
  }
  return interpret(PARAMETERS, piece.tree) as PieceFunction;
}

/** Runs a piece in this runtime. It gets the globs that the parser saw, even if a BEGIN block has since deleted them. */
export function evaluate(compiled: PieceFunction, links: unknown[], globs: Map<string, runtime.Glob>): unknown {
  return compiled(
    runtime,
    links,
    (name: string, install?: Installer) => globs.get(name) ?? runtime.glob(name, install),
  );
}
