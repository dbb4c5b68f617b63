import type * as runtime from "../../../runtime/index.ts";
import type { Unit } from "../../ast/index.ts";
import type { Compilation } from "../compile-time/compilation.ts";
import { whileCompiling, withCodeCache } from "../compile-time/compiler-mode.ts";
import { PARAMETERS, type Piece, type PieceFunction } from "../compile-time/evaluate.ts";
import type { FileCache } from "../compile-time/session.ts";
import type { PieceStore } from "../compile-time/unit-code.ts";
import { cacheFolder, readCached, writeCached } from "./files.ts";
import { type JournalEntry, Recorder, replay } from "./journal.ts";
import { noticingWarnings } from "./warnings.ts";

/** Below this size, in bytes, compiling is as quick as loading. */
const SMALLEST = 400;
const MAX_PIECES = 2000;

interface StoredPiece extends Piece {
  /** V8's compiled form. */
  compiled?: Uint8Array;
}

interface Entry {
  /** What must be the same for the rest to be of use: the compiler, the file and the options. */
  identity: string;
  source: string;
  journal: JournalEntry[];
  implied: string[];
  pieces: Map<string, StoredPiece>;
}

function checksum(bytes: Uint8Array | string): number {
  return process.getBuiltinModule("node:zlib").crc32(bytes);
}

function readEntry(key: string): Entry | undefined {
  const bytes = readCached(key);
  // V8 trusts compiled code blindly, so damage must be caught here.
  if (!bytes || bytes.length < 4 || bytes.readUInt32LE(0) !== checksum(bytes.subarray(4))) return undefined;
  try {
    return process.getBuiltinModule("node:v8").deserialize(bytes.subarray(4));
  } catch {
    return undefined;
  }
}

/** The cache's part in compiling one file. */
class CachedFile implements PieceStore {
  private readonly key: string;
  private readonly scripts = new Map<StoredPiece, import("node:vm").Script>();
  private entry: Entry;
  private readonly known: boolean;
  private changed = false;
  private repeatable = true;

  constructor(
    private readonly compilation: Compilation,
    source: string,
    identity: string,
    slot: string,
  ) {
    this.key = `unit-${checksum(slot).toString(16)}`;
    const stored = readEntry(this.key);
    this.known = stored?.identity === identity && stored.source === source;
    this.entry = this.known ? (stored as Entry) : { identity, source, journal: [], implied: [], pieces: new Map() };
    compilation.code.store = this;
  }

  load(aborted: string): runtime.Body {
    const { compilation, entry } = this;
    const progress = this.known ? replay(entry.journal, compilation) : undefined;
    let unit: Unit | undefined;
    if (progress?.turn !== Infinity) {
      const recorder = new Recorder(compilation, progress);
      this.entry = { ...entry, journal: recorder.journal, pieces: new Map() };
      this.changed = true;
      unit = compilation.parse(entry.source, aborted, recorder);
      this.entry.implied = compilation.implied;
      this.repeatable &&= recorder.repeatable;
    } else compilation.loadImplied(entry.implied);
    return compilation.complete(unit);
  }

  get isWorthSaving(): boolean {
    return this.changed && this.repeatable;
  }

  recoverTrees(): Unit {
    const { source, journal } = this.entry;
    return this.compilation.parseAgain(source, new Recorder(this.compilation, { done: journal, turn: Infinity }));
  }

  piece(key: string, make: () => Piece): Piece {
    const stored = this.entry.pieces.get(key);
    if (stored) return stored;
    const { result, warned } = noticingWarnings(make);
    const made = { code: whileCompiling(() => result.code), links: result.links };
    if (warned) this.repeatable = false;
    if (this.entry.pieces.size > MAX_PIECES) this.entry.pieces.clear();
    this.entry.pieces.set(key, made);
    this.changed = true;
    return made;
  }

  compile(piece: StoredPiece): PieceFunction {
    const { Script } = process.getBuiltinModule("node:vm");
    const text = `(function (${PARAMETERS}) {${piece.code}})`;
    const script = withCodeCache(() => new Script(text, { cachedData: piece.compiled }));
    if (!piece.compiled || script.cachedDataRejected) {
      this.scripts.set(piece, script);
      this.changed = true;
    }
    return script.runInThisContext();
  }

  save(): void {
    for (const [piece, script] of this.scripts) piece.compiled = script.createCachedData();
    const body = process.getBuiltinModule("node:v8").serialize(this.entry);
    const head = Buffer.alloc(4);
    head.writeUInt32LE(checksum(body));
    writeCached(this.key, Buffer.concat([head, body]));
  }
}

/** Keeps compiled files on the disk. */
export class DiskCache implements FileCache {
  private readonly files: CachedFile[] = [];

  /** `build` tells this compiler from any other. */
  constructor(private readonly build: string) {}

  load(compilation: Compilation, source: string, aborted: string): runtime.Body {
    if (source.length < SMALLEST || !cacheFolder()) return compilation.complete(compilation.parse(source, aborted));
    const slot = JSON.stringify([compilation.pragmas.file, compilation.pragmas.package, compilation.options]);
    const file = new CachedFile(compilation, source, this.build + slot, slot);
    const body = file.load(aborted);
    this.files.push(file);
    return body;
  }

  /** Called when the program has ended, so that V8's compiled form holds every function that it ran. */
  save(): void {
    for (const file of this.files.splice(0)) if (file.isWorthSaving) withCodeCache(() => file.save());
  }
}
