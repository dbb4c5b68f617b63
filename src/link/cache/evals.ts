import type * as runtime from "../../../runtime/index.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Unit } from "../../ast/index.ts";
import type { Compilation } from "../compile-time/compilation.ts";
import { whileCompiling } from "../compile-time/compiler-mode.ts";
import { compilePiece, type FreshPiece, type Link, type Piece, type PieceFunction } from "../compile-time/evaluate.ts";
import { namesItsFile } from "../compile-time/names-in-trees.ts";
import type { PieceStore } from "../compile-time/unit-code.ts";
import { type JournalEntry, Recorder, replay } from "./journal.ts";
import { noticingWarnings } from "./warnings.ts";

// A loop often evaluates the same text again and again. Its code is kept, if compiling it does nothing but ask questions.

const MAX_KEPT = 1000;
const MAX_LENGTH = 20_000;

interface Kept {
  pragmas: Pragmas;
  journal: JournalEntry[];
  /** What the emitter heeded. */
  settings: string;
  links: Link[];
  compiled: PieceFunction;
}

/** By surroundings and text. Null for one that has been seen only once, or cannot be kept. */
const kept = new Map<string, Kept | null>();

function areAlike(left: Pragmas, right: Pragmas): boolean {
  return (
    left.package === right.package &&
    left.hints === right.hints &&
    left.warnings === right.warnings &&
    left.hintHash === right.hintHash
  );
}

class RepeatedEval implements PieceStore {
  private readonly pragmas: Pragmas;
  private recorder: Recorder | undefined;
  private reused: Kept | undefined;

  constructor(
    private readonly compilation: Compilation,
    private readonly text: string,
    private readonly key: string,
  ) {
    this.pragmas = compilation.pragmas;
  }

  load(): runtime.Body {
    const { compilation, pragmas } = this;
    const known = kept.get(this.key);
    if (known && areAlike(known.pragmas, pragmas) && replay(known.journal, compilation).turn === Infinity)
      this.reused = known;
    compilation.pragmas = pragmas;
    const unit = this.reused ? undefined : this.recoverTrees();
    if (compilation.steps.length === 0 && this.recorder?.repeatable !== false) compilation.code.store = this;
    return compilation.complete(unit);
  }

  recoverTrees(): Unit {
    this.recorder = new Recorder(this.compilation);
    const unit = this.compilation.parse(this.text, "", this.recorder);
    // Each eval has a file name of its own.
    this.recorder.repeatable &&= !namesItsFile(unit, this.pragmas.file);
    return unit;
  }

  piece(settings: string, make: () => FreshPiece): Piece {
    const { pragmas, reused } = this;
    if (reused?.settings === settings) {
      const renamed = (link: Pragmas): Pragmas =>
        link.file === reused.pragmas.file ? { ...link, file: pragmas.file } : link;
      return {
        code: "",
        links: reused.links.map((link) => ("sigil" in link ? link : link === reused.pragmas ? pragmas : renamed(link))),
      };
    }
    const { result: piece, warned } = noticingWarnings(make);
    const { journal } = this.recorder as Recorder;
    this.reused = { pragmas, journal, settings, links: piece.links, compiled: compilePiece(piece) };
    kept.set(this.key, warned ? null : this.reused);
    return piece;
  }

  compile(): PieceFunction {
    return (this.reused as Kept).compiled;
  }
}

/** Compiles the text of an eval. `surroundings` spells out whatever else its parse depends on, apart from the pragmas. */
export function compileEval(compilation: Compilation, text: string, surroundings: string): runtime.Body {
  if (text.length <= MAX_LENGTH) {
    const key = `${surroundings}\n${text}`;
    if (kept.has(key)) return new RepeatedEval(compilation, text, key).load();
    if (kept.size >= MAX_KEPT) kept.clear();
    kept.set(key, null);
  }
  return whileCompiling(() => compilation.complete(compilation.parse(text)));
}
