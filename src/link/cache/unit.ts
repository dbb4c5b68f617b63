import type * as runtime from "../../../runtime/index.ts";
import type { Unit } from "../../ast/index.ts";
import type { Compilation, Implied } from "../compile-time/compilation.ts";
import type { FreshPiece, PieceFunction, PieceLink } from "../compile-time/evaluate.ts";
import type { PieceStore, ReadyPiece } from "../compile-time/unit-code.ts";
import {
  EndOfJournal,
  endsInDeath,
  type JournalEntry,
  Recorder,
  type Relocation,
  relocated,
  replay,
} from "./journal.ts";
import { noticingWarnings } from "./warnings.ts";

const MAX_PIECES = 5000;

export interface StoredPiece {
  /** Empty where it is never stored on the disk. */
  code: string;
  links: PieceLink[];
  /** V8's compiled form. */
  compiled?: Uint8Array;
}

/** All that is kept of the compilation of a file or an eval. */
export interface Entry {
  journal: JournalEntry[];
  implied: Implied;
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

  constructor(
    private readonly compilation: Compilation,
    private readonly source: string,
    private readonly compiler: PieceCompiler,
    public entry: Entry | undefined,
    private readonly relocate?: Relocation,
  ) {
    compilation.code.store = this;
  }

  /** `aborted` is what follows the compile errors. `adapt` may change a fresh tree. */
  load(aborted: string, adapt?: (unit: Unit) => void): runtime.Body {
    const { compilation, entry, relocate } = this;
    if (entry) this.journal = relocate ? relocated(entry.journal, relocate) : entry.journal;
    const progress = entry && replay(this.journal, compilation);
    if (entry && progress?.turn === Infinity) {
      if (entry.implied.modules.length > 0)
        compilation.loadImplied(entry.implied, () => {
          this.changed = true;
          return this.recoverTrees() as Unit;
        });
      return compilation.complete(undefined);
    }
    const recorder = new Recorder(compilation, progress);
    this.journal = recorder.journal;
    this.entry = { journal: recorder.journal, implied: compilation.implied, pieces: new Map() };
    this.changed = true;
    try {
      const unit = compilation.parse(this.source, aborted, recorder);
      this.entry.implied = compilation.implied;
      adapt?.(unit);
      return compilation.complete(unit);
    } catch (thrown) {
      this.repeatable &&= endsInDeath(recorder.journal);
      throw thrown;
    } finally {
      this.repeatable &&= recorder.repeatable;
    }
  }

  /** Of a compilation that died, there are only the trees of the actions. */
  recoverTrees(): Unit | undefined {
    const { compilation, journal } = this;
    try {
      return compilation.parseAgain(this.source, new Recorder(compilation, { done: journal, turn: Infinity }));
    } catch (thrown) {
      if (thrown instanceof EndOfJournal) return undefined;
      throw thrown;
    }
  }

  piece(key: string, make: () => FreshPiece): ReadyPiece {
    const { pieces } = this.entry as Entry;
    const { compiler, relocate } = this;
    let piece = pieces.get(key);
    if (piece) {
      const links = relocate
        ? piece.links.map((link) => ("hints" in link ? relocate.pragmas(link) : link))
        : piece.links;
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
