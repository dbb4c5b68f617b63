import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Action, Expression, Sigil } from "../../ast/index.ts";
import type { CompileTime, SubFacts } from "../../parse/index.ts";
import type { Compilation } from "../compile-time/compilation.ts";
import { type Directive, directiveFor } from "../compile-time/directives.ts";

// A parse is a function of the text and of what the parser is told. The journal holds all that it asked and did, so that a
// later run can do the same without parsing, for as long as the answers are the same.

const QUESTIONS = {
  sub: (from: CompileTime, name: string): unknown => from.sub(name),
  isImported: (from: CompileTime, name: string): unknown => from.isImported(name[0] as Sigil, name.slice(1)),
  hasSlot: (from: CompileTime, name: string): unknown => from.hasSlot(name[0] as Sigil, name.slice(1)),
  hasPackage: (from: CompileTime, name: string): unknown => from.hasPackage(name),
  fieldsOf: (from: CompileTime, name: string): unknown => from.fieldsOf?.(name),
  characterNamed: (from: CompileTime, name: string): unknown => from.characterNamed(name),
  warnsEverywhere: (from: CompileTime): unknown => from.warnsEverywhere,
  inputPosition: (from: CompileTime): unknown => from.inputPosition,
};
type Question = keyof typeof QUESTIONS;

/** `turn` counts the parser's calls. Those that only repeat an earlier one are left out. */
export type JournalEntry =
  | [turn: number, kind: Question, name: string, answer: unknown]
  | [turn: number, kind: "mention", name: string, line: number | undefined, pragmas: Pragmas]
  | [turn: number, kind: "warn", message: string]
  | [turn: number, kind: "leave", inner: Pragmas, outer: Pragmas]
  | [turn: number, kind: "perform", directive: Directive, after: Pragmas];

function isSame(left: unknown, right: unknown): boolean {
  return left === right || (typeof left === "object" && JSON.stringify(left) === JSON.stringify(right));
}

/** The contents of `%^H`. Undefined if it holds a reference, which no later run could have. */
export function hintsOf({ hintHash }: Pragmas): string | undefined {
  const hints = [...(hintHash ?? [])];
  const plain = hints.every(([, value]) => typeof value !== "object" && typeof value !== "bigint");
  return plain ? JSON.stringify(hints) : undefined;
}

function agree(left: Pragmas, right: Pragmas): boolean {
  if (left === right) return true;
  if (left.file !== right.file || left.package !== right.package) return false;
  return left.hints === right.hints && left.warnings === right.warnings && hintsOf(left) === hintsOf(right);
}

/** Turns what an entry holds into what holds for a compilation of the same code in another file, or another package. */
export interface Relocation {
  pragmas(old: Pragmas): Pragmas;
  name?(old: string): string;
}

export function relocated(journal: JournalEntry[], { pragmas, name }: Relocation): JournalEntry[] {
  return journal.map((entry): JournalEntry => {
    if (entry[1] === "mention") return [entry[0], "mention", name?.(entry[2]) ?? entry[2], entry[3], pragmas(entry[4])];
    if (entry[1] === "warn") return entry;
    if (entry[1] === "leave") return [entry[0], "leave", pragmas(entry[2]), pragmas(entry[3])];
    if (entry[1] !== "perform") {
      if (!name) return entry;
      const [turn, question, subject, answer] = entry;
      return [
        turn,
        question,
        name(subject),
        typeof answer === "object" ? JSON.parse(name(JSON.stringify(answer))) : answer,
      ];
    }
    const directive = { ...entry[2], pragmas: pragmas(entry[2].pragmas) };
    if (name && "name" in directive) directive.name = name(directive.name);
    if ("traits" in directive && directive.traits) {
      const traits = (directive.traits = { ...directive.traits });
      traits.pragmas &&= pragmas(traits.pragmas);
      if (name) traits.name &&= name(traits.name);
    }
    return [entry[0], "perform", directive, pragmas(entry[3])];
  });
}

/** Stands for the pragmas after an action that died, with which none agree. */
const DIED: Pragmas = { file: "", package: "", hints: 0, warnings: undefined };

/** Whether the compilation came to an end in an action, as `use` of a missing module does. */
export function endsInDeath(journal: JournalEntry[]): boolean {
  const last = journal.at(-1);
  return last?.[1] === "perform" && last[3].file === DIED.file;
}

/** Ends a parse that has come to the end of such a journal. */
export class EndOfJournal {}

/** How far a journal held. */
export interface Progress {
  /** The entries that have been done. */
  done: JournalEntry[];
  /** The turn of the first that has not; Infinity if all have. */
  turn: number;
}

/** Does what the journal says, until something is not as it was. */
export function replay(journal: JournalEntry[], compilation: Compilation): Progress {
  for (let index = 0; index < journal.length; index++) {
    const entry = journal[index];
    if (entry[1] === "warn") compilation.warn(entry[2]);
    else if (entry[1] === "leave") {
      compilation.pragmas = entry[2];
      compilation.leaveScope(entry[3]);
    } else if (entry[1] === "mention") {
      compilation.pragmas = entry[4];
      compilation.mention(entry[2][0] as Sigil, entry[2].slice(1), entry[3]);
    } else if (entry[1] === "perform") {
      const [turn, , directive, after] = entry;
      compilation.pragmas = directive.pragmas;
      compilation.execute(directive);
      const { pragmas } = compilation;
      if (!agree(pragmas, after) || compilation.hasFilters()) {
        return { done: [...journal.slice(0, index), [turn, "perform", directive, pragmas]], turn: turn + 1 };
      }
    } else if (!isSame(QUESTIONS[entry[1]](compilation, entry[2]), entry[3]))
      return { done: journal.slice(0, index), turn: entry[0] };
  }
  return { done: journal, turn: Infinity };
}

/** Stands between parser and compilation. It answers from the journal as far as that has been replayed, and then extends it. */
export class Recorder implements CompileTime {
  readonly journal: JournalEntry[];
  /** False once the parse has depended on something that a journal cannot hold. */
  repeatable = true;
  private turn = 0;
  private next = 0;
  private actions = 0;
  private readonly answers = new Map<string, unknown>();
  private readonly mentions = new Map<string, number>();
  /** The pragmas while the journal answers, when the compilation is further on. */
  private replayed: Pragmas;

  constructor(
    private readonly compilation: Compilation,
    private readonly progress: Progress = { done: [], turn: 0 },
  ) {
    this.journal = [...progress.done];
    this.replayed = compilation.code.start.pragmas;
  }

  private get isLive(): boolean {
    return this.turn > this.progress.turn;
  }

  get pragmas(): Pragmas {
    return this.isLive ? this.compilation.pragmas : this.replayed;
  }

  set pragmas(pragmas: Pragmas) {
    if (this.isLive) this.compilation.pragmas = pragmas;
    else this.replayed = pragmas;
  }

  /** Starts the next turn. Gives its entry, if it is one that has been replayed. */
  private advance(): JournalEntry | undefined {
    if (this.turn++ === this.progress.turn) this.compilation.pragmas = this.replayed;
    return this.progress.done[this.next]?.[0] === this.turn - 1 ? this.progress.done[this.next++] : undefined;
  }

  private ask(question: Question, name = ""): unknown {
    const entry = this.advance();
    const key = question + name;
    if (!this.isLive) {
      if (entry) this.answers.set(key, entry[3]);
      return this.answers.get(key);
    }
    const answer = QUESTIONS[question](this.compilation, name);
    if (!this.answers.has(key) || !isSame(answer, this.answers.get(key))) {
      this.answers.set(key, answer);
      this.journal.push([this.turn - 1, question, name, answer]);
    }
    return answer;
  }

  get warnsEverywhere(): boolean {
    return this.ask("warnsEverywhere") as boolean;
  }
  get inputPosition(): string | undefined {
    return this.ask("inputPosition") as string | undefined;
  }
  sub(name: string): SubFacts | undefined {
    return this.ask("sub", name) as SubFacts | undefined;
  }
  isImported(sigil: Sigil, name: string): boolean {
    return this.ask("isImported", sigil + name) as boolean;
  }
  hasSlot(sigil: Sigil, name: string): boolean {
    return this.ask("hasSlot", sigil + name) as boolean;
  }
  hasPackage(name: string): boolean {
    return this.ask("hasPackage", name) as boolean;
  }
  fieldsOf(kind: string): string[] | undefined {
    return this.ask("fieldsOf", kind) as string[] | undefined;
  }
  characterNamed(name: string): string | undefined {
    return this.ask("characterNamed", name) as string | undefined;
  }

  /** A third mention changes nothing, not even "used only once". */
  mention(sigil: Sigil, name: string, line?: number): void {
    this.advance();
    if (!this.isLive) return;
    this.compilation.mention(sigil, name, line);
    const count = this.mentions.get(sigil + name) ?? 0;
    this.mentions.set(sigil + name, count + 1);
    if (count < 2) this.journal.push([this.turn - 1, "mention", sigil + name, line, this.pragmas]);
  }

  warn(message: string): void {
    this.advance();
    this.forget();
    if (!this.isLive) return;
    this.journal.push([this.turn - 1, "warn", message]);
    this.compilation.warn(message);
  }

  /** After Perl code has run, any answer may be another. */
  private forget(): void {
    this.answers.clear();
    this.mentions.clear();
  }

  perform(action: Action): void {
    const entry = this.advance();
    const number = this.actions++;
    if (/^(?:Use|PhaseBlock|Class)$/.test(action.kind) || ("sub" in action && action.sub?.attributes.length))
      this.forget();
    if (entry?.[1] === "perform") {
      this.compilation.code.learn(number, action);
      if (entry[3].file === DIED.file) throw new EndOfJournal();
      this.replayed = entry[3];
      return;
    }
    const turn = this.turn - 1;
    try {
      this.compilation.perform(action);
    } catch (thrown) {
      this.journal.push([turn, "perform", directiveFor(action), DIED]);
      throw thrown;
    }
    this.repeatable &&= this.pragmas.hintHash === undefined || hintsOf(this.pragmas) !== undefined;
    this.journal.push([turn, "perform", directiveFor(action), this.pragmas]);
  }

  /** Only a scope that has added to `%^H` can have guards, which run Perl. */
  leaveScope(outer: Pragmas): void {
    const entry = this.advance();
    const inner = this.pragmas;
    const isNoted = this.isLive && inner.hintHash !== outer.hintHash;
    if (isNoted) this.journal.push([this.turn - 1, "leave", inner, outer]);
    if (isNoted || entry) this.forget();
    if (this.isLive) this.compilation.leaveScope(outer);
  }

  filterSource(rest: () => string): string | undefined {
    const filtered = this.turn >= this.progress.turn ? this.compilation.filterSource(rest) : undefined;
    this.repeatable &&= filtered === undefined;
    return filtered;
  }

  overloadConstant(handler: string, text: string, literal: Expression, use?: string): Expression | undefined {
    this.advance();
    this.repeatable = false;
    return this.compilation.overloadConstant(handler, text, literal, use);
  }
}
