import * as runtime from "../../../runtime/index.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Binding, Unit } from "../../ast/index.ts";
import type { FreshPiece, PieceFunction } from "../compile-time/evaluate.ts";
import { replaceFreeLiterals } from "../compile-time/free-literals.ts";
import { impliedIn } from "../compile-time/implied-modules.ts";
import { renamingStrings } from "../compile-time/piece-printing.ts";
import type { Session } from "../compile-time/session.ts";
import { type EvalRequest, evalCompilation, isFor, isWorthKeeping, relocation, type Variant } from "./eval-variants.ts";
import { TransientPieces } from "./scripts.ts";
import { surroundingsOf } from "./surroundings.ts";
import { CachedUnit, type Entry, type PieceCompiler } from "./unit.ts";

// A program that makes code of its data evaluates texts that differ only in their literals, and a template engine one text in ever
// new packages. Such texts are a family, for which one member is compiled with those parts as parameters.

/** Until a family has so many members they are compiled one by one, which the next run can reuse. */
const LARGE_FAMILY = 64;
const MAX_FAMILIES = 2000;
const MAX_TEMPLATES = 8;
const MAX_LENGTH = 4000;

/** One that is made up has a number in its name. */
const MADE_UP_PACKAGE = /^\s*package +((?=[\w:]*\d)[A-Za-z_]\w*(?:::\w+)+) *;/;
/** What may be a number that is not 0.0, or a string with nothing special in it. */
const LITERAL = /(?<![\w.$])(?!0\.0+\b)(?:0|[1-9]\d{0,14})(?:\.\d{1,17})?(?![\w.])|'[ -&(-[\]-~]*'|"[ !#%-?A-[\]-~]*"/g;

interface Member {
  /** The text without the other two. */
  family: string;
  home: string;
  literals: { start: number; spelling: string }[];
}

function memberFor(text: string): Member {
  const [head = "", home = ""] = MADE_UP_PACKAGE.exec(text) ?? [];
  const literals: Member["literals"] = [];
  let family = "";
  let end = (LITERAL.lastIndex = head.length);
  for (let found: RegExpExecArray | null; (found = LITERAL.exec(text)); end = LITERAL.lastIndex) {
    literals.push({ start: found.index, spelling: found[0] });
    family += `${text.slice(end, found.index)}\0${isString(found[0]) ? found[0][0] : 0}`;
  }
  return { family: `${head.replace(home, "")}\0${family}${text.slice(end)}`, home, literals };
}

function isString(spelling: string): boolean {
  return spelling < "0";
}

function literalValue(spelling: string): string | number {
  return isString(spelling) ? spelling.slice(1, -1) : Number(spelling);
}

/** Whether all that the compiler could say of that package comes from the `package` statement. */
function isMovable(home: string, { text, lexicals }: EvalRequest, pragmas: Pragmas): boolean {
  const rest = text.slice(text.indexOf(";"));
  if (rest.includes("__PACKAGE__") || rest.includes(home.slice(home.lastIndexOf(":") + 1))) return false;
  for (const spelling in lexicals) {
    const owner = lexicals[spelling];
    if (typeof owner === "string" && owner.includes(home)) return false;
  }
  return !pragmas.package.includes(home) && !pragmas.file.includes(home);
}

/** The compilation of one member, from which others can take theirs. */
class Template {
  variant: Variant | undefined;
  /** The positions among the literals of those that are variables here. */
  private readonly parameters: number[] = [];
  private readonly pieces = new TransientPieces();
  /** The package, if the code can be moved to another. */
  private home: string | undefined;

  constructor(private readonly sample: Member) {}

  compile(session: Session, request: EvalRequest): runtime.Body {
    const { text, lexicals, characters, scalar } = request;
    const { pragmas } = runtime.compiling;
    const { home, literals } = this.sample;
    const surroundings = surroundingsOf(lexicals, characters, scalar);
    const compilation = evalCompilation(session, surroundings, lexicals);
    const outer = compilation.code.outer as runtime.Item[];
    const parameterFor = (start: number, value: runtime.Value): Binding | undefined => {
      const index = literals.findIndex((literal) => literal.start === start);
      if (index < 0 || literalValue(literals[index].spelling) !== value) return undefined;
      this.parameters.push(index);
      return { number: -outer.push(runtime.scalar(value)), sigil: "$", name: `literal${index}`, declarator: "my" };
    };
    if (home && isMovable(home, request, pragmas)) this.home = home;
    const unit = new CachedUnit(compilation, text, this.compilerFor(undefined), undefined);
    const body = unit.load("", (tree: Unit) => replaceFreeLiterals(tree, parameterFor));
    if (isWorthKeeping(unit)) this.variant = { surroundings, pragmas, entry: unit.entry as Entry };
    return body;
  }

  fits({ home, literals }: Member, request: EvalRequest): boolean {
    const { variant, sample, parameters } = this;
    const { pragmas } = runtime.compiling;
    return (
      variant !== undefined &&
      isFor(variant, request, pragmas) &&
      literals.every(
        ({ spelling }, index) => parameters.includes(index) || spelling === sample.literals[index].spelling,
      ) &&
      (home === sample.home || (this.home !== undefined && isMovable(home, request, pragmas)))
    );
  }

  /** What the journal does not bear out is compiled from the member's own text, as is any piece that the template lacks. */
  instantiate(session: Session, member: Member, { text, lexicals }: EvalRequest): runtime.Body {
    const { surroundings, pragmas, entry } = this.variant as Variant;
    const compilation = evalCompilation(session, surroundings, lexicals);
    for (const index of this.parameters)
      compilation.code.outer?.push(runtime.scalar(literalValue(member.literals[index].spelling)));
    const { home } = this.sample;
    const rename = member.home === home ? undefined : (name: string): string => name.replaceAll(home, member.home);
    const own = { journal: entry.journal, implied: entry.implied, pieces: new Map(entry.pieces) };
    const moving = relocation(pragmas, runtime.compiling.pragmas, rename);
    const unit = new CachedUnit(compilation, text, this.compilerFor(rename ?? String), own, moving);
    const body = unit.load("");
    if (unit.entry !== own) this.variant = undefined;
    return body;
  }

  /** `rename` is for any member but the sample. */
  private compilerFor(rename: ((name: string) => string) | undefined): PieceCompiler {
    const { pieces, home } = this;
    return {
      add: (fresh: FreshPiece) => pieces.add(home && !rename ? renamingStrings(fresh, home) : fresh),
      functionOf(piece): PieceFunction {
        const made = pieces.functionOf(piece);
        return home
          ? (exports, links, glob) => made(exports, Object.assign(links, { rename: rename ?? String }), glob)
          : made;
      },
    };
  }
}

export class EvalFamilies {
  private readonly families = new Map<string, { size: number; templates: Template[] }>();

  /** For a text that has not come before. Undefined unless it is better compiled as one of a family. */
  compile(session: Session, request: EvalRequest): runtime.Body | undefined {
    const { families } = this;
    const { text } = request;
    if (text.length > MAX_LENGTH || text.includes("\0")) return undefined;
    const member = memberFor(text);
    if (!member.home && member.literals.length === 0) return undefined;
    if (families.size >= MAX_FAMILIES) families.clear();
    let family = families.get(member.family);
    if (!family) families.set(member.family, (family = { size: 0, templates: [] }));
    if (++family.size < LARGE_FAMILY) return undefined;
    // A string may be the name of a module that is loaded for its sake.
    if (member.literals.some(({ spelling }) => isString(spelling) && impliedIn(spelling).length > 0)) return undefined;
    const known = family.templates.find((template) => template.fits(member, request));
    if (known) return known.instantiate(session, member, request);
    if (family.templates.length >= MAX_TEMPLATES) return undefined;
    const template = new Template(member);
    family.templates.push(template);
    return template.compile(session, request);
  }
}
