import type { Script } from "node:vm";
import { whileCompiling, withCodeCache } from "../compile-time/compiler-mode.ts";
import { compilePiece, type FreshPiece, PARAMETERS, type PieceFunction } from "../compile-time/evaluate.ts";
import type { Entry, PieceCompiler, StoredPiece } from "./unit.ts";

/** For pieces that last no longer than the run. */
export class TransientPieces implements PieceCompiler {
  private readonly functions = new WeakMap<StoredPiece, PieceFunction>();

  add(fresh: FreshPiece): StoredPiece {
    const piece = { code: "", links: fresh.links };
    this.functions.set(piece, compilePiece(fresh));
    return piece;
  }

  functionOf(piece: StoredPiece): PieceFunction {
    return this.functions.get(piece) as PieceFunction;
  }
}

/** For pieces that go to the disk, with what V8 has made of them. */
export class LastingPieces implements PieceCompiler {
  private readonly functions = new WeakMap<StoredPiece, PieceFunction>();
  /** Of the pieces that V8 had to compile. */
  private readonly unsaved = new WeakMap<StoredPiece, Script>();

  add(fresh: FreshPiece): StoredPiece {
    return { code: whileCompiling(() => fresh.code), links: fresh.links };
  }

  functionOf(piece: StoredPiece): PieceFunction {
    let made = this.functions.get(piece);
    if (made) return made;
    const { Script } = process.getBuiltinModule("node:vm");
    const text = `(function (${PARAMETERS}) {${piece.code}})`;
    const script = withCodeCache(() => new Script(text, { cachedData: piece.compiled }));
    if (!piece.compiled || script.cachedDataRejected) this.unsaved.set(piece, script);
    made = script.runInThisContext() as PieceFunction;
    this.functions.set(piece, made);
    return made;
  }

  /** Gives the entry's pieces the compiled form of every function that has run. False if they had theirs. */
  update({ pieces }: Entry): boolean {
    let updated = false;
    for (const piece of pieces.values()) {
      const script = this.unsaved.get(piece);
      if (!script) continue;
      piece.compiled = script.createCachedData();
      updated = true;
    }
    return updated;
  }
}
