// The evals that a build can compile: those that it sees run, and those whose text stands in the program.

import * as runtime from "../../../runtime/index.ts";
import { evalKey, serialsIn, subSignature } from "../../../runtime/program/built-evals.ts";
import type { Compiler, Lexicals } from "../../../runtime/program/compiler-hook.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import { Referent } from "../../../runtime/values/referent.ts";
import { HINT_STRICT_SUBS, type Pragmas } from "../../../runtime/values/site.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import type { Node } from "../../analyze/walk.ts";
import { isLiteral } from "../../ast/forms.ts";
import type { EvalString, Unit } from "../../ast/index.ts";
import { literalList, type Step, type Translated, translateUnit } from "../../pipeline.ts";
import { failureFrom } from "../compile-time/build-failure.ts";
import type { Compilation } from "../compile-time/compilation.ts";
import type { Link } from "../compile-time/evaluate.ts";
import { allNodes } from "../compile-time/nodes.ts";
import type { DynamicSite } from "./dynamic-sites.ts";
import type { PerlFile } from "./perl-file.ts";

/** An eval, as a file without a name on disk. */
export interface ForeseenEval extends PerlFile {
  text: runtime.Text;
  pragmas: Pragmas;
  lexicals: Lexicals;
  /** The file and line of the `eval`. */
  place: [file: string, line: number];
  /** Those of its compilation that a built program does again. */
  steps: Step[];
  subs: Record<string, string>;
  /** An address in its text is compiled to something other than a string. */
  exact?: boolean;
  error?: string;
  /** What its code is handed, after the function that renumbers evals. */
  links: Link[];
}

const NO_CODE: Unit = { body: { kind: "Block", start: 0, statements: [] }, text: "", data: undefined };

/** The subs that, by being there or by their prototypes, would have made the text mean something else. */
function decisiveSubs({ body, text }: Unit, { hints, package: home }: Pragmas): Record<string, string> {
  const subs: Record<string, string> = {};
  for (const node of allNodes(body)) {
    if (node.kind === "Call" && node.callee.kind === "Variable" && !node.callee.binding && !node.ampersand) {
      const { name } = node.callee;
      const operands = flatten(node.arguments ?? []);
      if (operands.length === 0 || !operands.every(isSingle)) subs[`&${name}`] = subSignature(name) || "(@)";
    } else if (node.kind === "String" && node.bareword && !(hints & HINT_STRICT_SUBS) && /^[\w:]+$/.test(node.value)) {
      const name = node.value.includes("::") ? node.value : `${home}::${node.value}`;
      if (!/^[\w:]+\s*(?:=>|->|\})/.test(text.slice(node.start))) subs[name] = subSignature(name);
    }
  }
  return subs;
}

function usesAddress({ body }: Unit): boolean {
  const isAddress = (node: Node): boolean => isLiteral(node) && serialsIn(`${node.value}`).length > 0;
  return allNodes(body).some((node) =>
    "pattern" in node
      ? node.pattern.parts.some((part) => part.kind === "String" && isAddress(part))
      : node.kind === "Number" && isAddress(node),
  );
}

/** Whether compiling may itself have changed the subs, so that their state before says nothing. */
function definesSubs(step: Step): boolean {
  if (step.kind === "Use")
    return step.imports && !/^(?:strict|warnings|utf8|feature|integer)?$/.test(step.module ?? "");
  return step.kind === "PhaseBlock" || step.kind === "SubDefinition";
}

/** What can be done again of a compilation that failed, and so left no tree. */
function stepsWithoutCode(steps: Step[]): Step[] {
  return steps.flatMap((step): Step[] => {
    if (step.kind === "Use") return [literalList(step.list) ? step : { ...step, imports: false, list: undefined }];
    return step.kind === "Package" || step.kind === "Warning" ? [step] : [];
  });
}

function standInLexicals({ visible }: EvalString): Lexicals {
  const makers = { $: runtime.scalar, "@": runtime.array, "%": runtime.hash };
  return Object.fromEntries(
    visible.map(({ sigil, name, prototype, declarator, package: home }) => [
      sigil + name + (prototype === undefined ? "" : `(${prototype})`),
      declarator === "our" ? home : sigil === "&" ? runtime.lexicalSub(name, prototype) : makers[sigil](),
    ]),
  );
}

export class ForeseenEvals {
  /** By key. One text may have been parsed with different subs in place. */
  private readonly seen = new Map<string, ForeseenEval[]>();
  /** The file and line of each eval that has run. */
  readonly reached = new Set<string>();
  /** How many have been compiled for their text alone. They are numbered apart from those that run. */
  private unrun = 0;

  get all(): ForeseenEval[] {
    return [...this.seen.values()].flat();
  }

  has(file: PerlFile): file is ForeseenEval {
    return "place" in file;
  }

  /** Forgets those that stand in these files. */
  drop(paths: Set<string>): void {
    for (const [key, found] of this.seen) if (found.every(({ place }) => paths.has(place[0]))) this.seen.delete(key);
  }

  compile(compilation: Compilation, text: runtime.Text, pragmas: Pragmas, lexicals: Lexicals): runtime.Body {
    const source = runtime.charactersOf(text);
    const place: ForeseenEval["place"] = [runtime.site.pragmas.file, runtime.site.line];
    this.reached.add(place.join(":"));
    const about = {
      name: pragmas.file,
      path: pragmas.file,
      source,
      compilation,
      text,
      pragmas,
      lexicals,
      place,
      links: [],
    };
    try {
      const unit = compilation.parse(source);
      const { steps } = compilation;
      const body = compilation.complete(unit);
      this.keep({
        ...about,
        unit,
        steps,
        exact: usesAddress(unit),
        subs: steps.some(definesSubs) ? {} : decisiveSubs(unit, pragmas),
      });
      return body;
    } catch (thrown) {
      if (thrown instanceof runtime.PerlException && !(thrown.value instanceof Referent)) {
        const error = runtime.toCharacters(thrown.value);
        this.keep({ ...about, unit: NO_CODE, steps: stepsWithoutCode(compilation.steps), subs: {}, error });
      }
      throw thrown;
    }
  }

  private keep(found: ForeseenEval): void {
    const key = evalKey(found.text, found.pragmas, found.lexicals);
    // A text that failed may compile later, once what it needs is there.
    const others = (this.seen.get(key) ?? []).filter(({ error }) => error === undefined);
    const isAlike = ({ subs, source }: ForeseenEval): boolean =>
      JSON.stringify(subs) === JSON.stringify(found.subs) && (!found.exact || source === found.source);
    const isKnown = others.some(isAlike);
    if (!isKnown && (others.length === 0 || found.error === undefined)) this.seen.set(key, [...others, found]);
  }

  /** Compiles an eval whose text is known, unless it has run. Its code does not run, but its `use` and BEGIN do. */
  foresee({ node, at, text }: DynamicSite): ForeseenEval | undefined {
    if (node.kind !== "EvalString" || text === undefined) return undefined;
    const lexicals = standInLexicals(node);
    const pragmas = { ...at.pragmas, file: `(eval ${1_000_000 + ++this.unrun})` };
    const key = evalKey(text, pragmas, lexicals);
    try {
      runtime.resumeAt(at.pragmas, at.line);
      if (!this.seen.has(key))
        runtime.loadUnit((hooks.compiler as Compiler).loaderFor(text, pragmas, lexicals), pragmas);
    } catch (thrown) {
      // The error has been kept with the eval.
      failureFrom(thrown, pragmas.file);
    }
    return this.seen.get(key)?.[0];
  }
}

/** Whether it would compile the same way whatever the program had done by then, or fail for the same missing module. */
export function isTimeless({ compilation, unit, subs, error }: ForeseenEval): boolean {
  if (!compilation.steps.every(({ kind }) => kind === "Use" || kind === "Package")) return false;
  if (error !== undefined) return compilation.steps.length > 0 && /^Can't locate \S+ in @INC/.test(error);
  const hasWords = allNodes(unit.body).some(
    (node) => node.kind === "Call" || (node.kind === "String" && node.bareword && !node.value.endsWith(".pm")),
  );
  return Object.keys(subs).length === 0 && !(hasWords && compilation.steps.some(definesSubs));
}

export function emitEval(found: ForeseenEval): Translated {
  const { unit, steps, compilation, links } = found;
  found.emitted = translateUnit(unit, steps, {
    optimize: compilation.session.optimize,
    // The bindings from outside have negative numbers.
    isPinned: ({ number }) => number < 0,
    link: (object) => links.push(object),
    standalone: true,
    signals: compilation.session.signals,
    site: compilation.code.start,
    main: false,
  });
  return found.emitted;
}
