import type * as runtime from "../../../runtime/index.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Unit } from "../../ast/index.ts";
import type { Compilation } from "../compile-time/compilation.ts";
import type { FreshPiece, PieceFunction, PieceLink } from "../compile-time/evaluate.ts";
import type { PieceStore, ReadyPiece } from "../compile-time/unit-code.ts";
import { type JournalEntry, Recorder, relocated, replay } from "./journal.ts";
import { noticingWarnings } from "./warnings.ts";

const MAX_PIECES = 5000;

export interface StoredPiece {
  /** Empty where it is never stored on the disk. */
  code: string;
  links: PieceLink[];
  /** V8's compiled form. */
  compiled?: Uint8Array;
  /** The same for a process that was started to fork. Neither kind takes the other's. */
  compiledToFork?: Uint8Array;
}

/** All that is kept of the compilation of a file or an eval. */
export interface Entry {
  journal: JournalEntry[];
  implied: string[];
  pieces: Map<string, StoredPiece>;
}

/** Makes functions of pieces, each once. */
export interface PieceCompiler {
  add(fresh: FreshPiece): StoredPiece;
  functionOf(piece: StoredPiece): PieceFunction;
}

/** The cache's part in one compilation. */
export class CachedUnit implements PieceStore {
  /** The entry differs from the one that was given. */
  changed = false;
  /** False once the compilation has done what no later one could do from the entry. */
  repeatable = true;
  private journal: JournalEntry[] = [];

  /** `relocate` turns the pragmas of an entry into those of this compilation, where the two have different file names. */
  constructor(
    private readonly compilation: Compilation,
    private readonly source: string,
    private readonly compiler: PieceCompiler,
    public entry: Entry | undefined,
    private readonly relocate?: (pragmas: Pragmas) => Pragmas,
  ) {
    compilation.code.store = this;
  }

  /** `aborted` is what follows the compile errors. */
  load(aborted: string): runtime.Body {
    const { compilation, entry, relocate } = this;
    if (entry) this.journal = relocate ? relocated(entry.journal, relocate) : entry.journal;
    const progress = entry && replay(this.journal, compilation);
    if (entry && progress?.turn === Infinity) {
      if (entry.implied.length > 0) compilation.loadImplied(entry.implied);
      return compilation.complete(undefined);
    }
    const recorder = new Recorder(compilation, progress);
    this.journal = recorder.journal;
    this.entry = { journal: recorder.journal, implied: [], pieces: new Map() };
    this.changed = true;
    const unit = compilation.parse(this.source, aborted, recorder);
    this.entry.implied = compilation.implied;
    this.repeatable &&= recorder.repeatable;
    return compilation.complete(unit);
  }

  recoverTrees(): Unit {
    const { compilation, journal } = this;
    return compilation.parseAgain(this.source, new Recorder(compilation, { done: journal, turn: Infinity }));
  }

  piece(key: string, make: () => FreshPiece): ReadyPiece {
    const { pieces } = this.entry as Entry;
    const { compiler, relocate } = this;
    let piece = pieces.get(key);
    if (piece) {
      const links = relocate ? piece.links.map((link) => ("hints" in link ? relocate(link) : link)) : piece.links;
      return { compiled: compiler.functionOf(piece), links };
    }
    const { result, warned } = noticingWarnings(make);
    piece = compiler.add(result);
    if (pieces.size > MAX_PIECES) pieces.clear();
    if (warned) this.repeatable = false;
    else pieces.set(key, piece);
    this.changed = true;
    return { compiled: compiler.functionOf(piece), links: piece.links };
  }
}
