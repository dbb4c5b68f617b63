import { splitName } from "../../runtime/symbols/stash.ts";
import { HINT_STRICT_REFS } from "../../runtime/values/site.ts";
import { unwrap } from "../ast/forms.ts";
import type { Binding, Block, Call, Expression, Subroutine, Variable } from "../ast/index.ts";
import { isArguments } from "./arguments.ts";
import { Globs, partsOf } from "./globs.ts";
import { soleHolders } from "./handles.ts";
import { testedBy } from "./parameters.ts";
import { isReflective, isReflectiveSub, mayBeMutator, spellsReflection } from "./reflection.ts";
import { installsHandler } from "./topics.ts";
import { contains, forEachChildOrLiteral, type Node } from "./walk.ts";

// A script that loads no other Perl, and does little with the symbol table, is *closed*: its tree shows every sub that
// can run. It has no ties.

/** What a main program finds in the runtime once its `use` statements have run. */
export interface Surroundings {
  /** The subs that are not written in Perl, by qualified name: whether each takes its arguments as values. */
  natives: Map<string, boolean>;
  /** The package scalars that have a value, as `-s` gives them. */
  presets: string[];
}

export interface Program extends Surroundings {
  /** By qualified name. */
  named: Map<string, Subroutine>;
  anonymous: Subroutine[];
  /** The subs that are called by name. */
  called: Set<string>;
  /** The calls that hand on `@_` itself, as `&name;` does. */
  sharingCalls: Call[];
  /** Something looks at frames, as `caller` does, or a block that is given to `first` and uses `@_`. */
  needsFrames: boolean;
  /** It refers to an `@_`, whose elements may be any variables. */
  keepsArguments: boolean;
  overloads: boolean;
  /** An operator may run one of its subs: a destructor, an overloaded operator or a handler in `%SIG`. */
  hasHandlers: boolean;
  globs: Globs;
  /** The subs that are mentioned other than in a call, as in `\&name`. */
  referenced: Set<string>;
  /** It can reach any sub by a computed name. */
  computesNames: boolean;
  /** The same for package scalars. */
  namesScalars: boolean;
  /** It can tell when a referent is freed: by a destructor, a weak reference or a handle that is passed around. */
  observesLifetime: boolean;
  /** The lexicals whose handles close with them. */
  handles: Set<Binding>;
}

const STANDARD_HANDLE = /::(?:STD(?:IN|OUT|ERR)|DATA|ARGV)$/;

function refersToStandardHandle(node: Node): boolean {
  const operand = node.kind === "Reference" ? node.operand : undefined;
  return operand?.kind === "Variable" && operand.sigil === "*" && STANDARD_HANDLE.test(operand.name);
}

class Survey {
  readonly program: Program;
  isOpen = false;
  /** A dereference may be given a name. */
  isSymbolic = false;
  spellsReflection = false;
  /** It has a sub or a loop, without which it is over too soon to gain anything. */
  repeats = false;
  private strictRefs = false;
  /** Expressions of which only the truth matters. */
  private readonly tests = new Set<Node>();
  /** The names of package scalars and of bareword handles, each after its sigil. `$` alone is a dereference. */
  private readonly symbols = new Set<string>();

  constructor(surroundings: Surroundings) {
    this.program = {
      ...surroundings,
      named: new Map(),
      anonymous: [],
      called: new Set(),
      sharingCalls: [],
      needsFrames: false,
      keepsArguments: false,
      overloads: false,
      hasHandlers: false,
      globs: new Globs(),
      referenced: new Set(),
      computesNames: false,
      namesScalars: false,
      observesLifetime: false,
      handles: new Set(),
    };
  }

  readonly visit = (node: Node): void => {
    if (this.isOpen || refersToStandardHandle(node)) return;
    const installation = Globs.installation(node);
    if (installation) this.install(...installation);
    else if (isReflective(node)) this.isOpen = true;
    else if (node.kind === "Call") this.call(node);
    else {
      const { strictRefs } = this;
      if ("pragmas" in node) this.strictRefs = (node.pragmas.hints & HINT_STRICT_REFS) !== 0;
      this.note(node);
      forEachChildOrLiteral(node, this.visit);
      this.strictRefs = strictRefs;
    }
  };

  private install(glob: Expression, sub: Subroutine): void {
    const { anonymous, globs } = this.program;
    for (const name of globs.install(glob, sub)) {
      this.noteWord(name);
      this.isOpen ||= isReflectiveSub(name);
    }
    if (glob.kind === "Dereference")
      partsOf(glob.reference)
        .filter(({ kind }) => kind !== "String")
        .forEach(this.visit);
    this.isSymbolic ||= globs.installsAnyName;
    anonymous.push(sub);
    this.visit(sub);
  }

  private call(node: Call): void {
    const { program } = this;
    const { callee, arguments: items } = node;
    if (callee.kind === "Dereference") this.visit(callee);
    else {
      this.isOpen = isReflective(callee);
      this.noteWord(callee.name);
      program.called.add(callee.name);
      const block =
        program.natives.has(callee.name) && items?.[0]?.kind === "AnonymousSub" ? items[0].sub.body : undefined;
      program.needsFrames ||= block !== undefined && contains(block, isArguments);
    }
    if (items) items.forEach(this.visit);
    else program.sharingCalls.push(node);
  }

  private note(node: Node): void {
    const { program, tests } = this;
    program.hasHandlers ||= installsHandler(node);
    for (const test of testedBy(node)) tests.add(unwrap(test));
    switch (node.kind) {
      case "Logical":
        if (tests.has(node)) tests.add(unwrap(node.left)).add(unwrap(node.right));
        return;
      case "Assignment":
        return program.globs.noteAssignment(node);
      case "Foreach":
        this.repeats = true;
        return program.globs.noteLoop(node);
      case "String":
        this.spellsReflection ||= spellsReflection(node.value);
        return this.noteWord(node.value);
      case "Variable":
        return this.noteVariable(node);
      case "Dereference":
        this.isSymbolic ||= !this.strictRefs;
        this.symbols.add(node.sigil);
        program.namesScalars ||= node.sigil === "$" && !this.strictRefs;
        program.computesNames ||= node.sigil === "&" && !this.strictRefs;
        return;
      case "Reference":
        program.keepsArguments ||= isArguments(unwrap(node.operand));
        program.computesNames ||= node.operand.kind === "Dereference" && node.operand.sigil === "&";
        return;
      case "MethodCall":
        program.computesNames ||= (node.method === "can" && !tests.has(node)) || typeof node.method !== "string";
        return;
      case "Use":
        program.needsFrames ||= node.module === "Carp";
        program.overloads ||= node.module === "overload";
        // Whether `++` or `+=` copies an object first depends on how many hold it.
        if (node.module === "overload" && node.list?.body)
          program.observesLifetime ||= contains(node.list.body, mayBeMutator);
        return;
      case "Builtin":
        program.needsFrames ||= node.name === "caller" || node.name === "__SUB__";
        program.computesNames ||= node.name === "__SUB__";
        // `open FILE` finds its path in `$FILE`.
        program.namesScalars ||= node.name === "open" && node.arguments.length === 1;
        return;
      case "SubDefinition":
        return this.define(node.sub);
      case "AnonymousSub":
        program.anonymous.push(node.sub);
        return;
      default:
        this.repeats ||= /^(?:Subroutine|While|ModifierLoop)$/.test(node.kind);
    }
  }

  private noteVariable({ sigil, name, binding, bareword }: Variable): void {
    const isGlob = sigil === "*" && !bareword;
    if (isGlob) this.program.globs.mentioned.add(name);
    else if (sigil === "&") this.program.referenced.add(binding ? "" : name);
    else if (!binding) this.symbols.add(sigil + name);
    if (isGlob || sigil === "&") this.noteWord(name);
  }

  /** Draws what follows from the globs, once all else is known. */
  settleGlobs(): void {
    const { program, symbols } = this;
    const { globs, named, natives, anonymous, referenced } = program;
    const mentioned = [...globs.mentioned];
    const replaced = new Set([...mentioned.map((name) => splitName(name)[1]), ...[...globs.installed.values()].flat()]);
    this.isOpen ||=
      replaced.size > 0 &&
      [...natives.keys()].map(splitName).some(([home, name]) => home !== "version" && replaced.has(name));
    if (globs.takesNames) {
      this.isOpen ||= globs.changesShared && (anonymous.length > 0 || referenced.size > 0 || program.computesNames);
      this.isSymbolic = program.computesNames = true;
      program.namesScalars ||= globs.changesShared || ["", ...mentioned].some((name) => symbols.has(`$${name}`));
    }
    // A handle closes when its glob is given other slots.
    program.observesLifetime ||= mentioned.some((name) => symbols.has(`*${name}`));
    for (const name of mentioned) if (named.has(name)) referenced.add(name);
  }

  private noteWord(text: string): void {
    this.program.hasHandlers ||= text.endsWith("DESTROY");
    this.program.observesLifetime ||= /weak|DESTROY$|^IO::/.test(text);
    this.program.computesNames ||= text === "UNIVERSAL::can" || text === "overload::Method";
  }

  private define(sub: Subroutine): void {
    const { named, natives } = this.program;
    if (!sub.body) return;
    this.isOpen ||= named.has(sub.name) || natives.has(sub.name) || splitName(sub.name)[0] === "UNIVERSAL";
    named.set(sub.name, sub);
    this.noteWord(sub.name);
  }
}

/** What is known of a main program as a whole. Undefined unless it is closed. */
export function surveyProgram(body: Block, surroundings: Surroundings): Program | undefined {
  const survey = new Survey(surroundings);
  survey.visit(body);
  survey.settleGlobs();
  const isClosed = !survey.isOpen && !(survey.isSymbolic && survey.spellsReflection);
  if (!isClosed || !survey.repeats) return undefined;
  const handles = soleHolders(body);
  return handles ? { ...survey.program, handles } : { ...survey.program, observesLifetime: true };
}
