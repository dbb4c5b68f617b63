// Blanks what the analysis has shown to be needless. All else keeps its place, so the source map still holds.

import type {
  AnonymousFunctionDeclaration,
  AnyNode,
  AssignmentProperty,
  CallExpression,
  FunctionDeclaration,
  Program,
  Property,
} from "acorn";
import type { Flow } from "./flow.ts";
import type { Naming } from "./private-names.ts";
import { type Closure, childrenOf, keyName, type Variable } from "./scopes.ts";

type Edit = [start: number, end: number, text: string];

/** A change that may be made if nothing reads the property. */
type Store = [name: string, edit: Edit];

const FOLDED = new Map<unknown, string>([
  [undefined, "(void 0)"],
  [null, "null"],
  [true, "(!0)"],
  [false, "(!1)"],
]);

const COMMA = /\s*,/y;
const IS_CALL = /^(?:Call|Chain|Logical)Expression$/;
const IS_EXPRESSION = /(?:Expression|Identifier)$/;

class Rewriter {
  readonly edits: Edit[] = [];
  readonly stores: Store[] = [];
  /** The properties that the remaining code reads, and all that it names. */
  readonly read = new Set<string>();
  readonly named = new Set<string>();

  /** The declarations at the top that do nothing, and that no remaining code has mentioned so far. */
  private readonly unused = new Map<Variable | undefined, AnyNode>();
  private readonly pending = new Set<AnyNode>();
  /** How often the remaining code mentions each variable, its declaration included, and the calls among those. */
  private readonly mentions = new Map<Variable | undefined, number>();
  private readonly calls = new Map<Variable | undefined, CallExpression[]>();

  constructor(
    private readonly flow: Flow,
    private readonly code: string,
    program: Program,
  ) {
    for (const statement of program.body) {
      const variable = this.idleVariable(statement);
      if (variable && !variable.isMutable) this.unused.set(variable, statement);
      else this.pending.add(statement);
    }
    for (const statement of this.pending) this.statement(statement);
    for (const statement of this.unused.values()) this.replace(statement, "");
    for (const statement of this.pending) if (statement.type === "FunctionDeclaration") this.dropParameters(statement);
  }

  private afterComma({ end }: AnyNode): number {
    COMMA.lastIndex = end;
    return COMMA.test(this.code) ? COMMA.lastIndex : end;
  }

  private dropItem(items: AnyNode[], index: number): void {
    if (items[index])
      this.replace({ start: items[index].start, end: items[index + 1]?.start ?? this.afterComma(items[index]) }, "");
  }

  /** Those that are never used, of a function that is only ever called by its name. */
  private dropParameters(node: FunctionDeclaration | AnonymousFunctionDeclaration): void {
    const { variables, closures } = this.flow.scopes;
    const own = variables.get(node.id as AnyNode);
    const calls = this.calls.get(own) ?? [];
    if (calls.length + 1 !== this.mentions.get(own) || closures.get(node)?.argumentList) return;
    if (calls.some((call) => call.arguments.some(({ type }) => type === "SpreadElement"))) return;
    const isIdle = (part?: AnyNode): boolean => !part || !this.flow.facts.has(part) || this.isPure(part);
    for (const [index, parameter] of node.params.entries()) {
      const [name, fallback] = parameter.type === "AssignmentPattern" ? [parameter.left, parameter.right] : [parameter];
      if (this.mentions.get(variables.get(name)) !== 1 || name.type !== "Identifier" || !isIdle(fallback)) continue;
      if (!calls.every((call) => isIdle(call.arguments[index]))) continue;
      for (const items of [node.params, ...calls.map((call) => call.arguments)]) this.dropItem(items, index);
    }
  }

  /** A class's static blocks are taken to concern only that class. */
  private idleVariable(statement: AnyNode): Variable | undefined {
    const { variables } = this.flow.scopes;
    if (statement.type === "FunctionDeclaration") return variables.get(statement.id as AnyNode);
    if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return undefined;
    const [{ id, init }] = statement.declarations;
    return init && (init.type === "ClassExpression" || this.isPure(init)) ? variables.get(id) : undefined;
  }

  private mention(name: AnyNode): void {
    const variable = this.flow.scopes.variables.get(name);
    this.mentions.set(variable, (this.mentions.get(variable) ?? 0) + 1);
    const declaration = this.unused.get(variable);
    if (!declaration) return;
    this.unused.delete(variable);
    this.pending.add(declaration);
  }

  private noteCall(node: CallExpression): void {
    const variable = this.flow.scopes.variables.get(node.callee);
    if (variable && !this.calls.get(variable)?.push(node)) this.calls.set(variable, [node]);
  }

  /** False if there is no room for the text. */
  private replace({ start, end }: { start: number; end: number }, text: string): boolean {
    const fits = text.length <= end - start && !this.code.slice(start, start + text.length).includes("\n");
    if (fits) this.edits.push([start, end, text]);
    return fits;
  }

  private isPure(node: AnyNode): boolean {
    const fact = this.flow.facts.get(node);
    return fact !== undefined && !fact.hasEffects && fact.only !== undefined;
  }

  /** An expression that may never be evaluated. */
  private branch(node: AnyNode, isTest = false): void {
    if (this.flow.facts.has(node)) this.visit(node, isTest);
    else this.replace(node, "0");
  }

  /** Functions are hoisted, and so is a `var`. */
  private statement(node: AnyNode | null | undefined): void {
    if (!node) return;
    const isDead =
      !this.flow.facts.has(node) &&
      node.type !== "FunctionDeclaration" &&
      !/\bvar\b/.test(this.code.slice(node.start, node.end));
    if (
      isDead ||
      (node.type === "ExpressionStatement" && IS_CALL.test(node.expression.type) && this.isPure(node.expression))
    )
      this.replace(node, ";");
    else this.visit(node);
  }

  private folds(node: AnyNode, isTest: boolean): boolean {
    const fact = this.flow.facts.get(node);
    if (!fact || !IS_EXPRESSION.test(node.type) || !this.isPure(node)) return false;
    if (isTest && fact.mayBeTrue !== fact.mayBeFalse) return this.replace(node, fact.mayBeTrue ? "1" : "0");
    const { isConstant, isPrimitive, constant } = fact.only ?? {};
    const isDigit = Number.isInteger(constant) && Math.abs(constant as number) < 10;
    const text = isConstant && isPrimitive && (isDigit ? `(${constant})` : FOLDED.get(constant));
    return Boolean(text) && this.replace(node, text as string);
  }

  private property(node: Property | AssignmentProperty, isPattern: boolean): void {
    const name = keyName(node);
    if (name === undefined) this.visit(node.key);
    else (isPattern ? this.read : this.named).add(name);
    if (name !== undefined && !isPattern && this.isPure(node.value)) {
      this.stores.push([name, [node.start, this.afterComma(node), ""]]);
    }
    if (!node.shorthand) this.visit(node.value);
    else if (node.value.type === "AssignmentPattern") this.visit(node.value.right);
    else this.mention(node.value);
  }

  visit(node: AnyNode, isTest = false): void {
    if (this.folds(node, isTest)) return;
    const { facts, heap, scopes } = this.flow;
    switch (node.type) {
      case "Identifier":
        return this.mention(node);
      case "BlockStatement":
      case "StaticBlock":
        for (const statement of node.body) this.statement(statement);
        return;
      case "SwitchCase":
        if (node.test) this.visit(node.test);
        for (const statement of node.consequent) this.statement(statement);
        return;
      case "IfStatement":
        this.visit(node.test, true);
        this.statement(node.consequent);
        return this.statement(node.alternate);
      case "WhileStatement":
      case "ForStatement":
      case "ForOfStatement":
      case "ForInStatement":
        for (const child of childrenOf(node))
          if (child === node.body) this.statement(child);
          else this.visit(child, "test" in node && child === node.test);
        return;
      case "ConditionalExpression":
        this.visit(node.test, true);
        this.branch(node.consequent, isTest);
        return this.branch(node.alternate, isTest);
      case "LogicalExpression": {
        const left = facts.get(node.left);
        if (left && !facts.has(node.right)) {
          this.visit(node.left, isTest);
          return void this.replace({ start: node.left.end, end: node.end }, "");
        }
        const isPassed = node.operator === "&&" ? !left?.mayBeFalse : !left?.mayBeTrue;
        this.visit(node.left, node.operator !== "??" && (isTest || isPassed));
        return this.visit(node.right, isTest);
      }
      case "ParenthesizedExpression":
        return this.visit(node.expression, isTest);
      case "UnaryExpression":
        return this.visit(node.argument, node.operator === "!");
      case "AssignmentPattern":
        this.visit(node.left);
        return this.branch(node.right);
      case "CallExpression":
        this.noteCall(node);
        this.visit(node.callee);
        for (const operand of node.arguments)
          operand.type === "SpreadElement" ? this.visit(operand) : this.branch(operand);
        return;
      case "MemberExpression":
        if (!node.computed) this.read.add(keyName(node) as string);
        else this.visit(node.property);
        return this.visit(node.object);
      case "AssignmentExpression": {
        const { left, right, operator } = node;
        if (operator === "=" && left.type === "MemberExpression" && !left.computed && this.isPure(left.object)) {
          const name = keyName(left) as string;
          this.named.add(name);
          // This can stand wherever an assignment can, and before any value.
          this.stores.push([name, [node.start, right.start, "0?0:"]]);
          this.visit(left.object);
        } else this.visit(left);
        return this.branch(right);
      }
      case "ObjectExpression":
      case "ObjectPattern":
        for (const one of node.properties)
          one.type === "Property" ? this.property(one, node.type === "ObjectPattern") : this.visit(one);
        return;
      case "MethodDefinition": {
        const name = keyName(node);
        if (name !== undefined) this.named.add(name);
        const { contexts, isFetched } = scopes.closures.get(node.value) as Closure;
        const isProbed =
          name === undefined || name[0] === "#" || (scopes.spelled.has(name) && heap.publicNames.has(name));
        if (contexts.size === 0 && !isFetched && !isProbed) return void this.replace(node, "");
        if (node.computed) this.visit(node.key);
        return this.visit(node.value);
      }
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        if (scopes.closures.get(node)?.contexts.size === 0) {
          if (node.body.type === "BlockStatement")
            this.replace({ start: node.body.start + 1, end: node.body.end - 1 }, "");
          else this.replace(node.body, "0");
          for (const part of [node.id ?? [], node.params].flat()) this.visit(part);
          return;
        }
        break;
    }
    for (const child of childrenOf(node)) this.visit(child);
  }
}

/** Of two edits of one range, as of an argument that is both folded and dropped, the one that leaves less counts. */
function outerFirst(left: Edit, right: Edit): number {
  return left[0] - right[0] || right[1] - left[1] || left[2].length - right[2].length;
}

function edited(code: string, edits: Edit[]): string {
  let [result, copied] = ["", 0];
  for (const [start, end, text] of edits.sort(outerFirst)) {
    if (start < copied) continue;
    result += code.slice(copied, start) + text + code.slice(start + text.length, end).replace(/[^\n]/g, " ");
    copied = end;
  }
  return result + code.slice(copied);
}

export interface Shaken extends Naming {
  code: string;
}

export function rewritten(flow: Flow, code: string, program: Program): Shaken {
  const { publicNames, things } = flow.heap;
  for (const thing of things)
    for (const [name, { value }] of thing.isOpen || thing.isReflected ? thing.fields : [])
      if (value.length > 0) publicNames.add(name);
  const { edits, stores, read, named } = new Rewriter(flow, code, program);
  const isPrivate = (name: string): boolean =>
    !publicNames.has(name) && !(name in Object.prototype) && name !== "prototype";
  for (const [name, edit] of stores)
    if (isPrivate(name) && !read.has(name) && !flow.scopes.setters.has(name)) edits.push(edit);
  const privateNames = [...new Set([...read, ...named])].filter((name) => isPrivate(name) && name[0] !== "#");
  return { code: edited(code, edits), privateNames, publicNames: [...publicNames] };
}
