import { involvesPosition, makesReference, unwrap } from "../ast/forms.ts";
import type { Block, Call, Expression, MethodCall, Subroutine } from "../ast/index.ts";
import { copiesArguments, isArguments, isOrdinaryScalar, isShift, sharesArguments } from "./arguments.ts";
import { flatten, isSingle } from "./arity.ts";
import { Callees } from "./callees.ts";
import { acts, hasEffects } from "./effects.ts";
import type { Facts } from "./facts.ts";
import { narrow } from "./narrow.ts";
import { bindParameters, type Parameters, placeParameters } from "./parameters.ts";
import type { Program } from "./program.ts";
import { Steadiness } from "./steadiness.ts";
import { contains, forEachChild, type Node } from "./walk.ts";

/** Each argument is checked against the later ones that have effects. */
const MOST_BEFORE_EFFECT = 64;

function isFirstArgument(node: Expression): boolean {
  return node.kind === "Element" && node.key.kind === "Number" && node.key.value === 0;
}

/** How the subs of a closed program can be called. `facts` are those found without knowing that. */
export class Conventions {
  readonly callees: Callees;
  readonly steadiness: Steadiness;
  /** The subs that take their arguments one by one, and have no frame. */
  readonly positional = new Map<Subroutine, Parameters>();
  /** Those that cannot tell an alias among their arguments from a value. */
  private readonly takingValues: Set<Subroutine>;
  /** Those among them that can if the first is undefined, by autovivifying it. */
  private readonly vivifyingFirst = new Set<Subroutine>();
  /** Those that change nothing which could be an argument. */
  private readonly harmless: Set<Subroutine>;
  /** Those that return one value in every context. */
  private readonly returningOne: Set<Subroutine>;
  private readonly needsFrames: boolean;
  private readonly byValue = new Map<Node, boolean>();

  constructor(
    readonly program: Program,
    private readonly facts: Facts,
  ) {
    this.callees = new Callees(program);
    const subs = [...program.named.values(), ...program.anonymous];
    this.steadiness = new Steadiness(subs, program, this.callees, facts);
    this.harmless = new Set(subs);
    narrow(this.harmless, ({ body }) => !contains(body as Block, (node) => this.mayChangeArgument(node)));
    this.takingValues = new Set(subs.filter((sub) => copiesArguments(sub) || this.readsInTime(sub)));
    for (const sub of this.takingValues)
      if (this.vivifiesFirst(sub) && !this.isOnlyMethod(sub)) this.vivifyingFirst.add(sub);
    narrow(this.takingValues, (sub) => this.onlyReads(sub));
    this.returningOne = new Set(subs);
    narrow(this.returningOne, ({ body }) => this.returnsOneFrom(body as Block));
    // A jump out of a sub warns of each frame that it leaves.
    this.needsFrames = facts.farLoopLabels.size > 0 || program.needsFrames;
    for (const sub of this.needsFrames ? [] : this.takingValues) {
      const parameters = this.mayLoseFrame(sub) && !this.vivifyingFirst.has(sub) ? placeParameters(sub) : undefined;
      if (parameters?.bindings.every((binding) => !binding || !facts.variables.get(binding)?.early))
        this.positional.set(sub, parameters);
    }
    for (const parameters of this.positional.values()) bindParameters(parameters);
  }

  private mayLoseFrame(sub: Subroutine): boolean {
    const { named, observesLifetime } = this.program;
    // Only its frame keeps a closure alive while it runs.
    if (observesLifetime && named.get(sub.name) !== sub) return false;
    const shiftsForCaller = (call: Call): boolean =>
      this.callees.of(call)?.includes(sub) ??
      (call.callee.kind !== "Variable" || this.program.globs.redefines(call.callee.name));
    if (this.program.sharingCalls.some(shiftsForCaller) && contains(sub.body as Block, isShift)) return false;
    return !contains(sub.body as Block, sharesArguments);
  }

  /** Whether the node itself may change a variable or element that was passed to a running sub. */
  private mayChangeArgument(node: Node): boolean {
    if (node.kind === "Call" || node.kind === "MethodCall")
      return !this.callees.reachesOnly(node, (sub) => this.harmless.has(sub));
    if (node.kind === "Builtin" && node.name === "shift") return false;
    if (node.kind === "Return" || node.kind === "ListTransform") return false;
    if (!acts(node)) return false;
    const target = "target" in node && typeof node.target === "object" ? node.target : undefined;
    // What `local` replaces keeps its value.
    const local = target?.kind === "Local" ? target : node;
    if (local.kind === "Local") return !flatten([local.target]).every(isOrdinaryScalar);
    if (target?.kind === "Declaration") return target.declarator !== "my";
    const binding = target?.kind === "Variable" && target.sigil === "$" ? target.binding : undefined;
    return !binding || this.facts.variables.get(binding)?.aliased !== false;
  }

  /** Whether it is done with `@_` before anything can change what was passed. */
  private readsInTime({ body }: Subroutine): boolean {
    let inTime = !contains(body as Block, sharesArguments);
    /** Gives whether something may have changed once the node has run. */
    const follow = (node: Node, changed: boolean): boolean => {
      switch (node.kind) {
        case "Block":
          return node.statements.reduce((before, statement) => follow(statement, before), changed);
        case "ExpressionStatement":
          return follow(unwrap(node.expression), changed);
        case "Return":
          return node.value ? follow(unwrap(node.value), changed) : changed;
        case "Logical":
          return follow(node.right, follow(node.left, changed));
        case "Conditional":
          changed = follow(node.test, changed);
          return [node.consequent, node.alternate].map((branch) => follow(branch, changed)).includes(true);
        case "If":
          forEachChild(node, (part) => (changed = follow(part, changed)));
          return changed;
        default:
          changed ||= contains(node, (part) => part !== node && this.mayChangeArgument(part));
          inTime &&= !(changed && contains(node, isArguments));
          return changed || this.mayChangeArgument(node);
      }
    };
    follow(body as Block, false);
    return inTime;
  }

  /** An invocant is defined, so using it as a reference cannot autovivify it. */
  private isOnlyMethod(sub: Subroutine): boolean {
    const { named, referenced, called, computesNames, globs } = this.program;
    const isNameOfIt = (name: string): boolean =>
      name === sub.name || (!named.has(name) && globs.installedAs(name).includes(sub));
    const isNamed = named.has(sub.name) || globs.installed.has(sub);
    return isNamed && !computesNames && ![...referenced, ...called, ...globs.mentioned].some(isNameOfIt);
  }

  private vivifiesFirst(sub: Subroutine): boolean {
    const uses = this.facts.argumentUses.get(sub) ?? [];
    return uses.some(({ node, use }) => isFirstArgument(node) && (use === "peek" || use === "vivify"));
  }

  private onlyReads(sub: Subroutine): boolean {
    const uses = this.facts.argumentUses.get(sub) ?? [];
    const hasShifted = uses.some(({ node }) => node.kind === "Builtin");
    return uses.every(({ node, use, call }) => {
      if (use === "pass") return call !== undefined && this.takesValues(call);
      // A sub's result is a copy, and so is what `shift` gives to a dereference.
      if (use === "read" || (node.kind !== "Element" && use === "peek")) return true;
      if (use !== "peek" && use !== "vivify") return false;
      if (node.kind === "Builtin") return true;
      return isFirstArgument(node) && !hasShifted;
    });
  }

  private mayKeepOrChangeTopic(node: Node): boolean {
    if (node.kind === "Match") return involvesPosition(node.pattern);
    return node.kind === "Reference" || this.mayChangeArgument(node);
  }

  private takesValues(node: Call | MethodCall): boolean {
    const block = this.callees.nativeBlock(node)?.body;
    if (block) return !contains(block, (part) => this.mayKeepOrChangeTopic(part));
    const startsDefined = node.kind === "MethodCall" || makesReference(node.arguments?.[0]);
    const takes = (sub: Subroutine): boolean =>
      this.takingValues.has(sub) && (startsDefined || !this.vivifyingFirst.has(sub));
    return this.callees.reachesOnly(node, takes);
  }

  /** Whether an argument, once worked out, is the same however the later ones act. */
  private isSettled(argument: Expression, later: Expression[]): boolean {
    if (argument.kind !== "Variable" || argument.sigil !== "$" || !argument.binding)
      return !/^(?:Variable|Dereference|Element|Slice|Conditional|Assignment|Declaration|Local)$/.test(argument.kind);
    const { binding } = argument;
    const isChanged = (node: Node): boolean =>
      acts(node) &&
      !((node.kind === "Call" || node.kind === "MethodCall") && this.takesValues(node)) &&
      contains(node, (part) => part.kind === "Variable" && part.binding === binding);
    const variable = this.facts.variables.get(binding);
    return variable?.captured !== true && !later.some((node) => contains(node, isChanged));
  }

  /** Whether the call can be given the values of its arguments. */
  passesValues(node: Call | MethodCall): boolean {
    let result = this.byValue.get(node);
    if (result === undefined) {
      const items = flatten([...(node.kind === "MethodCall" ? [node.invocant] : []), ...(node.arguments ?? [])]);
      const lastEffect = items.findLastIndex(hasEffects);
      result =
        node.arguments !== undefined &&
        lastEffect <= MOST_BEFORE_EFFECT &&
        this.takesValues(node) &&
        items.every(
          (item, index) => index >= lastEffect || this.isSettled(item, items.slice(index + 1, lastEffect + 1)),
        );
      this.byValue.set(node, result);
    }
    return result;
  }

  /** Whether it calls a sub of the runtime that needs neither aliases nor a frame. */
  callsBareNative(node: Call): boolean {
    const isNative = this.callees.isPlainNative(node) || this.callees.nativeBlock(node) !== undefined;
    return !this.needsFrames && isNative && this.passesValues(node);
  }

  /** Whether it is one value in list context. */
  isOneValue(expression: Expression): boolean {
    const node = unwrap(expression);
    if (node.kind === "Call" || node.kind === "MethodCall")
      return this.callees.of(node)?.every((sub) => this.returningOne.has(sub)) === true;
    if (node.kind === "Conditional") return this.isOneValue(node.consequent) && this.isOneValue(node.alternate);
    return node.kind === "Logical" ? this.isOneValue(node.right) : isSingle(node);
  }

  private endsInOneValue({ statements }: Block): boolean {
    const last = statements.at(-1);
    if (last?.kind === "ExpressionStatement") return this.isOneValue(last.expression);
    if (last?.kind !== "If") return false;
    return [...last.branches.map(({ body }) => body), last.otherwise].every(
      (body) => !body || this.endsInOneValue(body),
    );
  }

  private returnsOneFrom(body: Block): boolean {
    const returnsList = (node: Node): boolean => node.kind === "Return" && !(node.value && this.isOneValue(node.value));
    return this.endsInOneValue(body) && !contains(body, returnsList);
  }
}
