import { from, LATER, only } from "../../../runtime/values/convention.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import { hasEffects, passesTemporary } from "../../analyze/effects.ts";
import { isNamed, unwrap } from "../../ast/forms.ts";
import type { Call, Expression, MethodCall, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { item, itemIn, settled, storedIn } from "../places/access.ts";
import { aliases } from "../places/aliases.ts";
import { ALIAS, type Demand, isConstantValue, type Loan, PASS, placeOf, undefItself } from "../places/place.ts";
import { codeTarget, globFor } from "../places/variables.ts";
import { joinedList, orBare, scalar } from "./expression.ts";
import { isWord } from "./literals.ts";

// A call finds its callee, lends it the arguments as far as it could tell them from values, and then calls it. Perl finds
// the sub last, so arguments that have effects are worked out before that, and those before them get their aliases anyway.

/** Gives an argument, or a run of them, once the callee is known. */
type Argument = (loan: Loan) => ir.Element;

/** Whether it can be passed after later arguments have run, since that takes no more than naming it. */
function canWait(node: Expression): boolean {
  return isConstantValue(node) || (node.kind === "Variable" && node.sigil === "$" && node.binding !== undefined);
}

/** A call with more arguments joins them into a list at once. */
const MOST_SPREAD = 8;

function isCall({ kind }: Expression): boolean {
  return kind === "Call" || kind === "MethodCall";
}

class CallSite {
  readonly steps: ir.Expression[] = [];
  /** The set of positions at which it has constants. */
  literals = 0;
  /** By its name, it is likely to use its arguments as numbers. */
  takesNumbers = false;
  private readonly arguments: { positions: number; lower: Argument }[] = [];
  /** What the calls among the arguments gave. */
  private readonly results: ir.Expression[] = [];
  private position = 0;
  /** The positions of the arguments from now on are not known. */
  private isSpread = false;

  constructor(private readonly l: Lowering) {}

  push(lower: Argument, isOne = true): void {
    this.isSpread ||= !isOne;
    this.arguments.push({ positions: this.isSpread ? from(this.position) : only(this.position), lower });
    if (isOne) this.position++;
  }

  /** With `now`, it is worked out before the callee is looked for. */
  add(node: Expression, now: boolean): void {
    const { l, steps } = this;
    if (node.kind === "Builtin" && isConstantValue(node)) this.push(() => undefItself(l));
    else if (this.takesNumbers && isWord(node)) this.push(() => item(l, node, ALIAS));
    else if (isConstantValue(node) && node.kind !== "Call" && !this.isSpread && this.position < LATER) {
      this.literals |= only(this.position);
      this.push(() => scalar(l, node));
    } else if (!isSingle(node) && now && isCall(node)) {
      const result = l.stable(orBare(aliases(l, [node], PASS)), steps);
      this.results.push(result);
      this.push(() => ir.spread(ir.op("listOf", result)), false);
    } else if (!isSingle(node)) {
      const early = now ? l.stable(aliases(l, [node], PASS), steps) : undefined;
      this.push((loan) => ir.spread(early ?? aliases(l, [node], { purpose: "pass", loan })), false);
    } else {
      const early = now && !canWait(node) ? l.stable(item(l, node, PASS), steps) : undefined;
      this.push((loan) => early ?? item(l, node, { purpose: "pass", loan }));
    }
  }

  addAll(nodes: Expression[], allNow: boolean): void {
    const lastEffect = allNow ? nodes.length : nodes.findLastIndex(hasEffects);
    for (const [index, node] of nodes.entries()) this.add(node, index <= lastEffect);
  }

  /** The set of literals, as the last operand of what finds the callee. */
  get protecting(): ir.Expression | undefined {
    return this.literals === 0 ? undefined : ir.literal(this.literals);
  }

  call(found: ir.Expression, want: Want, start: number): ir.Expression {
    const { l } = this;
    const callee = l.temporary();
    let isLent = false;
    const elements = this.arguments.map(({ positions, lower }) =>
      lower({
        positions,
        get callee(): ir.Expression {
          isLent = true;
          return callee;
        },
      }),
    );
    let target = isLent ? ir.assign(callee, found) : found;
    let items = joinedList(elements);
    if (
      elements.length <= MOST_SPREAD &&
      elements.filter(({ kind }) => kind === "Spread").length === this.results.length
    ) {
      for (const result of this.results) target = ir.op("spreading", target, result);
      items = ir.array(elements.map((element) => (element.kind === "Spread" ? orBare(element.list) : element)));
    }
    const called = ir.call(target, l.context(want), items, start);
    return ir.sequence([...this.steps, called]);
  }
}

function findSub(l: Lowering, { callee, arguments: items = [] }: Call, site: CallSite): ir.Expression {
  site.takesNumbers = callee.kind === "Variable" && /::(?:sum0?|product|min|max)$/.test(callee.name);
  site.addAll(flatten(items), hasEffects(callee));
  return ir.op(
    callee.kind === "Variable" && !callee.binding ? "subIn" : "subOf",
    codeTarget(l, callee),
    site.protecting,
  );
}

/** Adds the invocant to the call, and gives what its class is found from. */
function addInvocant(l: Lowering, node: MethodCall, site: CallSite, now: boolean): ir.Expression {
  const { steps } = site;
  const invocant = unwrap(node.invocant);
  if (invocant.kind === "String") {
    l.predefine(invocant.value);
    if (/^STD(IN|OUT|ERR)$|^ARGV$/.test(invocant.value)) l.glob(`main::${invocant.value}`);
    site.add(invocant, false);
    return scalar(l, invocant);
  }
  const given = (first: ir.Expression): ir.Expression => {
    const stable = l.stable(first, steps);
    site.push(() => stable);
    return stable;
  };
  // A glob is passed as itself, not as a copy.
  if (isNamed(invocant, "*")) return given(ir.op("globItself", globFor(l, invocant)));
  const place = placeOf(l, invocant, PASS, steps);
  if (place.kind === "Lexical") {
    site.push((loan) => itemIn(place, { purpose: "pass", loan }));
    return storedIn(place);
  }
  if (place.kind !== "Element" || now) return given(itemIn(place, PASS));
  const element = settled(l, place, steps);
  if (element.container.kind === "Arguments") {
    site.push((loan) => itemIn(element, { purpose: "pass", loan }));
    return storedIn(element);
  }
  const stored = l.stable(storedIn(element), steps);
  site.push(({ callee }) =>
    ir.conditional(ir.op("needsAlias", callee, ir.literal(1), stored), itemIn(element, PASS), stored),
  );
  return stored;
}

function noteMethod(l: Lowering, method: string): void {
  if (/^CORE::\w+$/.test(method)) l.needs.compiler ??= l.site;
  l.needs.methods.add(method);
  if (method.includes("::")) l.predefine(method.replace(/::\w+$/, ""));
}

function findMethod(l: Lowering, node: MethodCall, site: CallSite): ir.Expression {
  const { method } = node;
  const items = flatten(node.arguments);
  const allNow = typeof method !== "string" && hasEffects(method);
  const invocant = addInvocant(l, node, site, allNow || items.some(hasEffects));
  site.addAll(items, allNow);
  if (typeof method !== "string") return ir.op("computedMethodOf", scalar(l, method), invocant, site.protecting);
  noteMethod(l, method);
  const [, above, name] = /^(SUPER::)?(\w+)$/.exec(method) ?? [];
  if (!name) return ir.op("computedMethodOf", ir.literal(method), invocant, site.protecting);
  const selector = l.constant(`->${method}`, `${name}${above ? "Super" : ""}Method`, () =>
    ir.op("selector", ir.literal(method)),
  );
  return ir.op(above ? "superMethodOf" : "methodOf", selector, invocant, site.protecting);
}

/** The sub and all the aliases that it is given, for the calls that the runtime makes itself. */
function partsOf(
  l: Lowering,
  node: Call | MethodCall,
  steps: ir.Expression[],
): [code: ir.Expression, items: ir.Expression] {
  if (node.kind === "Call") {
    const items = node.arguments ? aliases(l, node.arguments, PASS) : ir.method(ir.ARGUMENTS, "cells");
    return [ir.op("codeOf", codeTarget(l, node.callee)), l.stable(items, steps)];
  }
  const { method, invocant, listed } = node;
  if (typeof method === "string") noteMethod(l, method);
  const first = listed ? ir.spread(aliases(l, [invocant], PASS)) : item(l, invocant, PASS);
  const items = l.stable(joinedList([first, ir.spread(aliases(l, node.arguments, PASS))]), steps);
  return [ir.op("methodFor", typeof method === "string" ? ir.literal(method) : scalar(l, method), items), items];
}

function lowerCall(l: Lowering, node: Call | MethodCall, want: Want, demand?: Demand): ir.Expression {
  l.needs.deepStack ||= l.sub !== undefined;
  l.function.hasPassedTemporary ||= passesTemporary(node);
  if (node.kind === "Call" && !node.arguments)
    return l.located(ir.op("callSharing", codeTarget(l, node.callee), ir.ARGUMENTS, l.context(want)), node.start);
  if (node.kind === "MethodCall" && node.listed) {
    const steps: ir.Expression[] = [];
    const [code, items] = partsOf(l, node, steps);
    return ir.sequence([...steps, l.located(ir.op("invokeIfAny", code, items, l.context(want)), node.start)]);
  }
  const site = new CallSite(l);
  const found = node.kind === "Call" ? findSub(l, node, site) : findMethod(l, node, site);
  return site.call(
    !demand ? found : ir.op("givingAliases", found, ir.flag(demand.dereferenced === true)),
    want,
    node.start,
  );
}

function asWanted(l: Lowering, call: ir.Expression, want: Want): ir.Expression {
  l.function.holdsObjects = true;
  if (want !== "list") return call;
  return ir.op("listOf", call);
}

/** The `InlinedConstant` for a call that perl has replaced with its value. */
export function inlinedConstant(l: Lowering, { inlined = 0, callee }: Call): ir.Expression {
  const { name } = callee as Variable;
  const make = (): ir.Expression =>
    ir.op("inlinedConstant", l.glob(name), inlined > 0 ? ir.literal(inlined) : undefined);
  return l.constant(`&${inlined} ${name}`, `${name.replace(/.*::/s, "")}Constant`, make);
}

export function call(l: Lowering, node: Call | MethodCall, want: Want): ir.Expression {
  if (node.kind === "Call" && node.inlined !== undefined) return ir.method(inlinedConstant(l, node), "get");
  return asWanted(l, lowerCall(l, node, want), want);
}

/** A call whose results are wanted as themselves: an item in scalar context, and otherwise an array. */
export function callForAliases(
  l: Lowering,
  node: Call | MethodCall,
  want: "scalar" | "list" | "targets",
  demand: Demand,
): ir.Expression {
  const { purpose } = demand;
  const isChecked =
    purpose === "assign" || purpose === "return" || (node.kind === "Call" && !node.arguments && purpose === "alias");
  if (!isChecked && want !== "targets") return asWanted(l, lowerCall(l, node, want, demand), want);
  const steps: ir.Expression[] = [];
  const name = (
    {
      scalar: "callForCell",
      list: demand.handedOn ? "callForReturning" : "callForAliases",
      targets: "callForTargets",
    } as const
  )[want];
  const parts = partsOf(l, node, steps);
  return ir.sequence([
    ...steps,
    ir.op(name, ...parts, purpose === "return" ? ir.op("isAssignedTo") : ir.literal(purpose === "assign")),
  ]);
}
