import { caught, enterEval, leaveEval } from "../../ops/eval.ts";
import { sortTexts } from "../../ops/sort.ts";
import { requireFile } from "../../program/require.ts";
import { regexIn } from "../../regex/quoted.ts";
import { callScalar } from "../../symbols/calls.ts";
import { Glob, GlobValue } from "../../symbols/glob.ts";
import { findMethod } from "../../symbols/inheritance.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import type { Stash } from "../../symbols/stash.ts";
import { ArrayValue } from "../../values/array.ts";
import { Code } from "../../values/code.ts";
import { isTrue, toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { Referent } from "../../values/referent.ts";
import { Scalar, ScalarReference, valueIn } from "../../values/scalar.ts";
import { type Item, type Value, VOID } from "../../values/value.ts";
import { arrayItem, hashItem } from "../elements.ts";
import { warnAlways } from "../pragma-warnings.ts";
import { globName, keyLiteral, type QuotingStyle, regexLiteral, scalarLiteral, singleQuoted } from "./quoting.ts";

export interface Style extends QuotingStyle {
  indent: number;
  pad: string;
  pair: string;
  bless: string;
  freezer: string;
  toaster: string;
  purity: boolean;
  deepcopy: boolean;
  deparse: boolean;
  trailingcomma: boolean;
  maxdepth: number;
  maxrecurse: number;
  sortkeys: Value;
}

/** Where a value stands in the dump. */
export interface Place {
  /** The Perl expression that reaches it. */
  name: string;
  /** What a subscript is appended to, where that is not `name->`. */
  stem?: string;
  level: number;
  /** The spaces that line its parts up under its start. */
  margin: string;
}

/** The expression for a reference to each thing that has been written. A scalar is known by its cell. */
export type Seen = Map<Referent | Scalar, string>;

export function identityOf(referent: Referent): Referent | Scalar {
  return referent instanceof ScalarReference ? referent.target : referent;
}

/** The expression for a reference to what has this name. */
function referenceText(referent: Referent, name: string): string {
  if (/^[@%]/.test(name)) return `\\${name}`;
  return referent instanceof Code ? name.replace(/^\*/, "\\&") : name;
}

/** Writes values as Perl expressions. */
export class Renderer {
  /** Statements that complete what no expression can build, under `Purity`. */
  readonly repairs: string[] = [];

  constructor(
    private readonly style: Style,
    private readonly seen: Seen,
  ) {}

  render(item: Item, place: Place): string {
    const value = valueIn(item);
    if (value instanceof Referent) return this.reference(value, place);
    if (item instanceof Scalar && !this.style.deepcopy) {
      const known = this.seen.get(item);
      if (known !== undefined && known !== place.name.slice(2, -1)) return `\${${known}}`;
      if (known === undefined) this.seen.set(item, `\\${place.name}`);
    }
    return value instanceof GlobValue ? this.glob(value.glob) : scalarLiteral(value, this.style);
  }

  lineBreak({ level, margin }: Place): string {
    const { indent, pad } = this.style;
    return indent > 0 ? `\n${pad}${margin}${"  ".repeat(level)}` : pad;
  }

  private aligned(place: Place, width: number): string {
    return this.style.indent >= 2 ? place.margin + " ".repeat(width) : place.margin;
  }

  private reference(referent: Referent, place: Place): string {
    const { style, seen } = this;
    if (style.freezer && referent.stash) this.freeze(referent);
    const identity = identityOf(referent);
    const known = seen.get(identity);
    if (known !== undefined) return this.repetition(referent, known, place);
    seen.set(identity, referenceText(referent, place.name));
    const isCutOff = !style.purity && style.maxdepth > 0 && place.level >= style.maxdepth;
    if (!isCutOff && style.maxrecurse > 0 && place.level >= style.maxrecurse)
      fail(`Recursion limit of ${style.maxrecurse} exceeded`);
    const text = isCutOff ? `'${toCharacters(referent)}'` : this.blessed(referent, place);
    if (style.deepcopy) seen.delete(identity);
    return text;
  }

  private freeze(object: Referent): void {
    const method = findMethod(object.stash as Stash, this.style.freezer);
    if (!method) return;
    const depth = enterEval(VOID);
    try {
      callScalar(method, [object]);
    } catch (thrown) {
      warnAlways(`WARNING(Freezer method call failed): ${toCharacters(caught(depth, thrown))}`);
    } finally {
      leaveEval(depth);
    }
  }

  private repetition(referent: Referent, known: string, { name, level }: Place): string {
    if (this.style.purity && level > 0) {
      this.repairs.push(`${name} = ${known}`);
      return referent instanceof HashValue ? "{}" : referent instanceof ArrayValue ? "[]" : "do{my $o}";
    }
    if (!/^[@%]/.test(name)) return known;
    return known.startsWith(`\\${name[0]}`) ? known.slice(1) : `${name[0]}{${known}}`;
  }

  private blessed(referent: Referent, place: Place): string {
    const { bless, toaster } = this.style;
    const home = referent.stash?.name;
    if (home === undefined || (home === "Regexp" && regexIn(referent))) return this.contents(referent, place);
    const contents = this.contents(referent, { ...place, margin: this.aligned(place, bless.length + 2) });
    return `${bless}( ${contents}, ${singleQuoted(home)} )${toaster && `->${toaster}()`}`;
  }

  private contents(referent: Referent, place: Place): string {
    if (referent instanceof ArrayValue) return this.array(referent, place);
    if (referent instanceof HashValue) return this.hash(referent, place);
    if (referent instanceof Code) return this.code(referent, place);
    const regex = regexIn(referent);
    if (regex) return regexLiteral(regex.source, regex.modifiers, this.style);
    const inner = { name: `\${${place.name}}`, level: place.level + 1, margin: place.margin };
    if (referent instanceof Glob) return `\\${this.glob(referent)}`;
    const cell = referent instanceof ScalarReference ? referent.target : referent.scalarView?.();
    if (cell) return referent.stash ? `do{\\(my $o = ${this.render(cell, inner)})}` : `\\${this.render(cell, inner)}`;
    if (this.style.useperl) fail(`Can't handle '${referent.type}' type`);
    warnAlways(`cannot handle ref type ${referent.type === "IO" ? 15 : 14}`);
    return "";
  }

  private element(parent: Place, subscript: string, margin: string): Place {
    const name = (parent.stem ?? `${parent.name}->`) + subscript;
    return { name, stem: parent.name[1] === "{" ? undefined : name, level: parent.level + 1, margin };
  }

  private list(brackets: string, elements: string[], place: Place): string {
    const [open, close] = /^[@%]/.test(place.name) ? "()" : brackets;
    if (elements.length === 0) return open + close;
    const inner = this.lineBreak({ ...place, level: place.level + 1 });
    const last = this.style.trailingcomma && this.style.indent > 0 ? "," : "";
    return open + inner + elements.join(`,${inner}`) + last + this.lineBreak(place) + close;
  }

  private array(array: ArrayValue, place: Place): string {
    const elements = Array.from({ length: array.size() }, (_, index) => {
      const inner = this.element(place, `[${index}]`, place.margin);
      const comment = this.style.indent >= 3 ? `#${index}${this.lineBreak(inner)}` : "";
      return comment + this.render(arrayItem(array, index), inner);
    });
    return this.list("[]", elements, place);
  }

  private keysOf(hash: HashValue): Value[] {
    const { sortkeys } = this.style;
    if (!(sortkeys instanceof Code)) return isTrue(sortkeys) ? sortTexts(hash.keys()) : hash.keys();
    const keys = callScalar(sortkeys, [hash]);
    if (keys instanceof ArrayValue) return keys.values();
    warnAlways("Sortkeys subroutine did not return ARRAYREF");
    return [];
  }

  private hash(hash: HashValue, place: Place): string {
    const elements = this.keysOf(hash).map((key) => {
      const literal = keyLiteral(key, this.style);
      const inner = this.element(place, `{${literal}}`, this.aligned(place, literal.length + 4));
      return literal + this.style.pair + this.render(hashItem(hash, key), inner);
    });
    return this.list("{}", elements, place);
  }

  private code(code: Code, place: Place): string {
    if (this.style.deparse) {
      requireFile("B/Deparse.pm");
      const text = toCharacters(scalarMethod("coderef2text", scalarMethod("new", "B::Deparse"), code));
      return `sub ${text.replaceAll("\n", this.lineBreak(place))}`;
    }
    if (this.style.purity) warnAlways("Encountered CODE ref, using dummy placeholder");
    return 'sub { "DUMMY" }';
  }

  private glob({ slots }: Glob): string {
    const name = `*${globName(slots.owner.fullName, this.style)}`;
    if (!this.style.purity) return name;
    const scalar = slots.scalar.get() === undefined ? undefined : slots.scalar.reference();
    for (const [slot, referent] of Object.entries({ SCALAR: scalar, ARRAY: slots.array, HASH: slots.hash })) {
      if (!referent) continue;
      const index = this.repairs.push("") - 1;
      const margin = this.style.indent >= 2 ? " ".repeat(name.length + 3) : "";
      const inner = { name: `${name}{${slot}}`, level: 0, margin };
      this.repairs[index] = `${name} = ${this.render(referent, inner)}`;
    }
    return name;
  }
}
