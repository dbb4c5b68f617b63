// Resolves each name in a bundle to its variable, and notes what the analysis needs to know of each function.

import type { AnyNode, Class, Function as FunctionNode, Program } from "acorn";
import type { Context } from "./calls.ts";
import { Cell } from "./solver.ts";

export class Variable extends Cell {
  /** It is given a value in more places than its declaration. */
  isMutable = false;
  /** It is declared in a function, and no other mentions it. */
  isLocal = false;
  /** A `var`, which may be read before any value is given. */
  startsUndefined = false;
  /** The function that it is declared as. */
  closure: Closure | undefined = undefined;
}

const SMALL = 60;

/** A function's code. Field initializers and static blocks are such too. */
export class Closure {
  readonly self = new Variable();
  argumentList: Variable | undefined = undefined;
  /** None if it is never called. */
  readonly contexts = new Map<unknown, Context>();
  usesThis = false;
  /** It is a generator or async. */
  isDeferred = false;
  /** It is a method that is read without being called. */
  isFetched = false;
  /** In nodes. Infinite if it holds another function, or a `switch`. */
  size = 0;

  constructor(
    readonly node: AnyNode,
    /** The class that `super` is relative to. */
    readonly home?: Class,
  ) {}

  get isSmall(): boolean {
    return this.size <= SMALL;
  }
}

export function childrenOf(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = [];
  for (const value of Object.values(node)) {
    if (Array.isArray(value)) for (const item of value) item && children.push(item);
    else if (typeof value?.type === "string") children.push(value);
  }
  return children;
}

/** A node and all that is under it. */
export function nodesOf(root: AnyNode): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The name of a member or a property, unless it is computed. */
export function keyName(node: AnyNode & { computed: boolean }): string | undefined {
  const key = node.type === "MemberExpression" ? node.property : (node as { key: AnyNode }).key;
  if (key.type === "Literal") return node.type === "MemberExpression" ? undefined : `${key.value}`;
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" && !node.computed ? key.name : undefined;
}

/** The names and members that a pattern stores into. */
export function targetsOf(pattern: AnyNode | null): AnyNode[] {
  switch (pattern?.type) {
    case undefined:
      return [];
    case "ArrayPattern":
      return pattern.elements.flatMap(targetsOf);
    case "ObjectPattern":
      return pattern.properties.flatMap((one) => targetsOf(one.type === "Property" ? one.value : one));
    case "AssignmentPattern":
      return targetsOf(pattern.left);
    case "RestElement":
      return targetsOf(pattern.argument);
    case "ParenthesizedExpression":
      return targetsOf(pattern.expression);
    default:
      return [pattern as AnyNode];
  }
}

/** Whether a name is read as its own value is worked out, as in an enum's `var Op = fill(Op || {})`. */
function readsItself(node: AnyNode, id: AnyNode): boolean {
  if (node.type === "Identifier") return "name" in id && node.name === id.name;
  return !/Function|^Class/.test(node.type) && childrenOf(node).some((child) => readsItself(child, id));
}

interface Scope {
  outer?: Scope;
  names: Map<string, Variable>;
  /** Where a `var` goes, if not here. */
  hoisting?: Scope;
  closure?: Closure;
  /** The closure whose `this` is meant. */
  owner?: Closure;
  home?: Class;
}

const BLOCK = /^(?:BlockStatement|For\w*Statement|SwitchStatement|CatchClause)$/;

export class Scopes {
  /** By identifier, `this` or `super`. A global has none. */
  readonly variables = new Map<AnyNode, Variable>();
  readonly closures = new Map<AnyNode, Closure>();
  readonly homes = new Map<AnyNode, Class>();
  /** The text of every string in the bundle. */
  readonly spelled = new Set<string>();
  /** The names that have a setter in some class. */
  readonly setters = new Set<string>();
  /** Those that have a getter anywhere. */
  readonly getters = new Set<string>();
  private readonly mentions: [AnyNode & { name: string }, Scope][] = [];
  private readonly assigned: AnyNode[] = [];

  constructor(program: Program) {
    this.visitChildren(program, { names: new Map() });
    for (const [node, scope] of this.mentions) {
      let found: Scope | undefined = scope;
      while (found && !found.names.has(node.name)) found = found.outer;
      const variable = found?.names.get(node.name);
      if (variable) {
        this.variables.set(node, variable);
        if (found?.closure !== scope.closure) variable.isLocal = variable.keepsApart = false;
      } else if (node.name === "arguments" && scope.owner) {
        scope.owner.argumentList ??= new Variable();
        this.variables.set(node, scope.owner.argumentList);
      }
    }
    for (const target of this.assigned) {
      const variable = this.variables.get(target);
      if (variable) variable.isMutable = true;
    }
  }

  private declare(pattern: AnyNode | null | undefined, { names, closure }: Scope): Variable[] {
    return targetsOf(pattern ?? null).map((target) => {
      const { name } = target as { name: string };
      const variable = names.get(name) ?? new Variable();
      variable.isMutable = names.has(name);
      variable.isLocal = variable.keepsApart = closure !== undefined;
      names.set(name, variable);
      return variable;
    });
  }

  private enter(node: AnyNode, outer: Scope): Scope {
    const closure = new Closure(node, outer.home);
    this.closures.set(node, closure);
    if (outer.closure) outer.closure.size = Infinity;
    closure.isDeferred = "generator" in node && (node.generator || node.async);
    const owner = node.type === "ArrowFunctionExpression" ? outer.owner : closure;
    return { outer, names: new Map(), closure, owner, home: outer.home };
  }

  private visitFunction(node: FunctionNode & AnyNode, outer: Scope): void {
    const around = node.type === "FunctionDeclaration" ? outer : { ...outer, outer, names: new Map() };
    const scope = this.enter(node, around);
    for (const variable of this.declare(node.id, around)) variable.closure = scope.closure;
    if (node.id) this.visit(node.id, around);
    for (const parameter of node.params) this.declare(parameter, scope);
    for (const parameter of node.params) this.visit(parameter, scope);
    if (node.body.type === "BlockStatement") this.visitChildren(node.body, scope);
    else this.visit(node.body, scope);
  }

  private visitClass(node: Class & AnyNode, outer: Scope): void {
    const scope = { ...outer, outer, names: new Map(), home: node };
    this.declare(node.id, node.type === "ClassDeclaration" ? outer : scope);
    if (outer.closure) outer.closure.size = Infinity;
    this.visitChildren(node, scope);
  }

  private visitDeclaration(node: AnyNode & { type: "VariableDeclaration" }, scope: Scope): void {
    for (const { id, init } of node.declarations) {
      // esbuild writes a module's `const` and `class` as `var`.
      const isVar = node.kind === "var" && (scope.outer !== undefined || !init);
      for (const variable of this.declare(id, isVar ? (scope.hoisting ?? scope) : scope))
        if (isVar || (node.kind === "var" && init && readsItself(init, id)))
          variable.isMutable = variable.startsUndefined = true;
    }
    this.visitChildren(node, scope);
  }

  private visitChildren(node: AnyNode, scope: Scope): void {
    for (const child of childrenOf(node)) this.visit(child, scope);
  }

  private visit(node: AnyNode, scope: Scope): void {
    if (scope.closure) scope.closure.size++;
    switch (node.type) {
      case "Identifier":
        return void this.mentions.push([node, scope]);
      case "ThisExpression":
      case "Super":
        if (scope.owner) scope.owner.usesThis = true;
        if (scope.owner) this.variables.set(node, scope.owner.self);
        if (scope.home && node.type === "Super") this.homes.set(node, scope.home);
        return;
      case "Literal":
        return void (typeof node.value === "string" && this.spelled.add(node.value));
      case "TemplateElement":
        return void this.spelled.add(node.value.cooked ?? "");
      case "MemberExpression":
        return node.computed ? this.visitChildren(node, scope) : this.visit(node.object, scope);
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return this.visitFunction(node, scope);
      case "ClassDeclaration":
      case "ClassExpression":
        return this.visitClass(node, scope);
      case "StaticBlock":
      case "PropertyDefinition":
        return this.visitChildren(node, this.enter(node, scope));
      case "VariableDeclaration":
        return this.visitDeclaration(node, scope);
      case "SwitchStatement":
        if (scope.closure) scope.closure.size = Infinity;
        break;
      case "Property":
        if (node.kind === "get") this.getters.add(keyName(node) ?? "");
        break;
      case "MethodDefinition":
        if (node.kind === "get") this.getters.add(keyName(node) ?? "");
        if (node.kind === "set") this.setters.add(keyName(node) ?? "");
        break;
      case "ImportDeclaration":
        for (const { local } of node.specifiers) this.declare(local, scope);
        break;
      case "AssignmentExpression":
      case "ForInStatement":
      case "ForOfStatement":
        this.assigned.push(...targetsOf(node.left));
        break;
      case "UpdateExpression":
        this.assigned.push(...targetsOf(node.argument));
        break;
    }
    if (!BLOCK.test(node.type)) return this.visitChildren(node, scope);
    const inner = { ...scope, outer: scope, names: new Map(), hoisting: scope.hoisting ?? scope };
    if (node.type === "CatchClause") this.declare(node.param, inner);
    this.visitChildren(node, inner);
  }
}
