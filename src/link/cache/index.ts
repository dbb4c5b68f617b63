import type * as runtime from "../../../runtime/index.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import type { Compilation } from "../compile-time/compilation.ts";
import { withCodeCache } from "../compile-time/compiler-mode.ts";
import type { FileCache, Session } from "../compile-time/session.ts";
import { EvalCache, type KeptEvals } from "./evals.ts";
import { cacheFolder, checksum, readChecked, writeChecked } from "./files.ts";
import { LastingPieces } from "./scripts.ts";
import { CachedUnit, type Entry } from "./unit.ts";

const MAX_ANSWERS = 5000;

type Answers = Map<string, string | undefined>;

interface StoredFile extends Entry {
  source: string;
}

/** A program that has none is seldom run twice. */
function hasFile(path: string): boolean {
  return path !== "-e" && path !== "-";
}

/** Keeps compiled files, and the evals of one program, on the disk. */
export class DiskCache implements FileCache {
  private readonly files: { slot: string; source: string; unit: CachedUnit }[] = [];
  private readonly pieces = new LastingPieces();
  private evalCache: EvalCache | undefined;
  private answers: Answers | undefined;
  private hasNewAnswers = false;

  /** `build` tells this compiler from any other. `program` is the path of the main program. Entries are shared within a `scope`. */
  constructor(
    private readonly build: string,
    private readonly program: string,
    private readonly scope = "",
  ) {}

  serve(session: Session): void {
    session.cache = this;
    if (this.keepsRuns) hooks.remember = (question, find) => this.remember(question, find);
  }

  /** Each version of V8 has files of its own, since it takes no other's compiled code. */
  private keyOf(slot: string): string {
    return `unit-${checksum(process.versions.v8 + this.scope + slot).toString(16)}`;
  }

  private read<T>(slot: string): T | undefined {
    const bytes = readChecked(this.keyOf(slot));
    try {
      const stored = bytes && process.getBuiltinModule("node:v8").deserialize(bytes);
      return stored?.identity === this.build + slot ? stored.contents : undefined;
    } catch {
      return undefined;
    }
  }

  private write(slot: string, contents: StoredFile | KeptEvals | Answers): void {
    const stored = { identity: this.build + slot, contents };
    writeChecked(this.keyOf(slot), process.getBuiltinModule("node:v8").serialize(stored));
  }

  load(compilation: Compilation, source: string, aborted: string): runtime.Body {
    const { file, package: home } = compilation.pragmas;
    if (!hasFile(file) || !cacheFolder()) return compilation.complete(compilation.parse(source, aborted));
    const common = JSON.stringify([file, home, compilation.options]);
    // A module may compile differently in one program, which then has an entry of its own.
    const own = common + this.program;
    const ownEntry = this.read<StoredFile>(own);
    const stored = ownEntry ?? this.read<StoredFile>(common);
    const given = stored?.source === source ? stored : undefined;
    const unit = new CachedUnit(compilation, source, this.pieces, given);
    try {
      return unit.load(aborted);
    } finally {
      const differs = given !== undefined && unit.entry !== given && file !== this.program;
      this.files.push({ slot: ownEntry || differs ? own : common, source, unit });
    }
  }

  private slotFor(kind: "evals" | "answers"): string {
    return JSON.stringify([kind, this.program]);
  }

  /** Whether what the program makes as it runs is kept too. */
  private get keepsRuns(): boolean {
    return hasFile(this.program) && cacheFolder() !== undefined;
  }

  evals(): EvalCache | undefined {
    if (!this.keepsRuns) return undefined;
    return (this.evalCache = new EvalCache(this.pieces, this.read<KeptEvals>(this.slotFor("evals"))));
  }

  /** What `find` gives must depend on nothing but the question and the build. */
  private remember(question: string, find: () => string | undefined): string | undefined {
    const answers = (this.answers ??= this.read<Answers>(this.slotFor("answers")) ?? new Map());
    if (answers.has(question)) return answers.get(question);
    const answer = find();
    if (answers.size >= MAX_ANSWERS) answers.clear();
    answers.set(question, answer);
    this.hasNewAnswers = true;
    return answer;
  }

  /** Called when the program has ended, so that V8's compiled form holds every function that it ran. False if nothing was new. */
  save(): boolean {
    let saved = false;
    withCodeCache(() => {
      for (const { slot, source, unit } of this.files.splice(0)) {
        const entry = unit.entry as Entry;
        if (!unit.repeatable || !(this.pieces.update(entry) || unit.changed)) continue;
        this.write(slot, { ...entry, source });
        saved = true;
      }
      const evals = this.evalCache?.toStore((entry) => this.pieces.update(entry));
      if (evals) this.write(this.slotFor("evals"), evals);
    });
    if (this.answers && this.hasNewAnswers) this.write(this.slotFor("answers"), this.answers);
    return saved;
  }
}
