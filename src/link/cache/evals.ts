import * as runtime from "../../../runtime/index.ts";
import { whileCompiling } from "../compile-time/compiler-mode.ts";
import type { Session } from "../compile-time/session.ts";
import { type EvalRequest, evalCompilation, isFor, isWorthKeeping, relocation, type Variant } from "./eval-variants.ts";
import { hintsOf } from "./journal.ts";
import { TransientPieces } from "./scripts.ts";
import { type Surroundings, stillHold, surroundingsOf } from "./surroundings.ts";
import { CachedUnit, type Entry, type PieceCompiler } from "./unit.ts";

// The same text is often evaluated again, by a loop or by the next run. Its compilation is kept like that of a file.

const MAX_TEXTS = 2000;
/** Of all the texts together. */
const MAX_LENGTH = 2_000_000;
/** How many compilations of one text are kept, for different surroundings. */
const MAX_VARIANTS = 16;
/** How many texts that a run has not used stay on the disk. */
const MAX_UNUSED = 200;

/** Each eval has a file name of its own, which nothing that is kept may hold. */
const NAMES_ITS_FILE = /__FILE__|__DATA__|\(eval \d/;

export type KeptEvals = Map<string, Variant[]>;

export class EvalCache {
  private readonly used: KeptEvals = new Map();
  private length = 0;
  /** Once there have been too many texts to keep, those that have come once since. One is then kept only when it comes again. */
  private seen: Set<string> | undefined;
  private readonly fresh = new WeakSet<Entry>();
  private latest: Surroundings | undefined;

  constructor(
    private readonly compiler: PieceCompiler = new TransientPieces(),
    private readonly stored: KeptEvals = new Map(),
  ) {}

  compile(session: Session, request: EvalRequest): runtime.Body {
    const { text, lexicals, characters, scalar } = request;
    const { pragmas } = runtime.compiling;
    const isNew = !this.used.has(text) && !this.stored.has(text) && !NAMES_ITS_FILE.test(text);
    const ofFamily = isNew ? session.families?.compile(session, request) : undefined;
    if (ofFamily) return ofFamily;
    const variants = this.variantsOf(text);
    const known = variants?.find((variant) => isFor(variant, request, pragmas));
    if (!known && !(this.latest && stillHold(this.latest, lexicals, characters, scalar)))
      this.latest = surroundingsOf(lexicals, characters, scalar);
    const surroundings = known?.surroundings ?? (this.latest as Surroundings);
    const compilation = evalCompilation(session, surroundings, lexicals);
    if (!variants) return whileCompiling(() => compilation.completeBriefly(compilation.parse(text)));

    const unit = new CachedUnit(
      compilation,
      text,
      this.compiler,
      known?.entry,
      known && relocation(known.pragmas, pragmas),
    );
    try {
      return unit.load("");
    } finally {
      const entry = unit.entry as Entry;
      if (entry !== known?.entry) {
        if (known && variants.includes(known)) variants.splice(variants.indexOf(known), 1);
        if (variants.length >= MAX_VARIANTS) variants.shift();
        this.fresh.add(entry);
        if (isWorthKeeping(unit)) variants.push({ surroundings, pragmas, entry });
      }
    }
  }

  /** Undefined for a text that is not to be kept. */
  private variantsOf(text: string): Variant[] | undefined {
    let variants = this.used.get(text);
    if (variants) return variants;
    if (text.length > MAX_LENGTH || NAMES_ITS_FILE.test(text)) return undefined;
    this.length += text.length;
    if (this.used.size + (this.seen?.size ?? 0) >= MAX_TEXTS * (this.seen ? 2 : 1) || this.length > MAX_LENGTH) {
      this.used.clear();
      this.seen = new Set();
      this.length = text.length;
    }
    if (this.seen && !this.seen.delete(text) && !this.stored.has(text)) return void this.seen.add(text);
    variants = this.stored.get(text) ?? [];
    this.used.set(text, variants);
    return variants;
  }

  /** What the next run should find, unless it would find nothing new. `update` completes an entry, and tells if it changed. */
  toStore(update: (entry: Entry) => boolean): KeptEvals | undefined {
    // Texts in such numbers are made of the program's data.
    if (this.seen) return undefined;
    const kept: KeptEvals = new Map();
    let changed = false;
    for (const [text, variants] of this.used) {
      const plain = variants.filter(({ pragmas }) => hintsOf(pragmas) !== undefined);
      for (const { entry } of plain) changed = update(entry) || this.fresh.has(entry) || changed;
      if (plain.length > 0) kept.set(text, plain);
    }
    let unused = 0;
    for (const [text, variants] of this.stored) {
      if (this.used.has(text) || ++unused > MAX_UNUSED || (this.length += text.length) > MAX_LENGTH) continue;
      kept.set(text, variants);
    }
    return changed ? kept : undefined;
  }
}
