// A bundler drops unused functions but keeps every method of a class. In a program that has no JavaScript of the user's, a
// method whose name is nowhere mentioned cannot be called either. The compiler has those of its code in strings.

import { type AnyNode, type ClassBody, type MethodDefinition, parse } from "acorn";
import { type Entries, nativeSubs, operations, type UnwantedSubs } from "./entries.ts";
import { childrenOf } from "./scopes.ts";

/** JavaScript calls these by itself. */
const IMPLICIT = ["constructor", "toString", "valueOf", "toJSON", "then", "next", "return", "throw"];
/** And these, of a proxy's handler. */
const TRAPS = ["apply", "construct", "ownKeys", "getOwnPropertyDescriptor", "preventExtensions"];

function isInert(node: AnyNode): boolean {
  if (/^(?:Class|Function|ArrowFunction)Expression$|^(?:Literal|Identifier)$/.test(node.type)) return true;
  return /^(?:(?:Object|Array)Expression|Property)$/.test(node.type) && childrenOf(node).every(isInert);
}

/** The name of a top-level function, class or table, which has no effect unless it is mentioned. */
function declaredName(statement: AnyNode): string | undefined {
  if (statement.type === "FunctionDeclaration") return statement.id?.name;
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return undefined;
  const [{ id, init }] = statement.declarations;
  return id.type === "Identifier" && init && isInert(init) ? id.name : undefined;
}

/** Its children, but for those that follow a `throw`, or a test that `parts.ts` has decided. */
function runnableIn(node: AnyNode): AnyNode[] {
  const isFalse = (test: AnyNode): boolean =>
    test.type === "Literal"
      ? test.value === false
      : test.type === "LogicalExpression" && test.operator === "&&" && isFalse(test.left);
  const children = childrenOf(node);
  if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
    const untaken = isFalse(node.test)
      ? node.consequent
      : "raw" in node.test && node.test.raw === "true" && node.alternate;
    return children.filter((child) => child !== untaken);
  }
  if (node.type === "LogicalExpression") return isFalse(node) ? [] : children;
  const last = node.type === "BlockStatement" ? children.findIndex(({ type }) => type === "ThrowStatement") : -1;
  return last < 0 ? children : children.filter(({ type }, index) => index <= last || type === "FunctionDeclaration");
}

/** A string may be the qualified name of a sub. The runtime adds `::VERSION` to a package only for its variable. */
function nameIn(text: string): string {
  return text === "::VERSION" ? text : text.replace(/^[\w:]*::/, "");
}

function propertyOfThis(node: AnyNode): string | undefined {
  if (node.type !== "MemberExpression" || node.computed || node.object.type !== "ThisExpression") return undefined;
  return node.property.type === "Identifier" ? node.property.name : undefined;
}

/** The places where a class uses a field that its constructor sets. Unless a setter takes it, that hides any method. */
function fieldUses(body: ClassBody, setters: Set<string>): AnyNode[] {
  const made = body.body.find(
    (member): member is MethodDefinition => "kind" in member && member.kind === "constructor",
  );
  const fields = (made?.value.body.body ?? []).flatMap((statement) =>
    statement.type === "ExpressionStatement" && statement.expression.type === "AssignmentExpression"
      ? (propertyOfThis(statement.expression.left) ?? [])
      : [],
  );
  const nodes: AnyNode[] = body.body.flatMap((member) => (member.type === "MethodDefinition" ? member.value.body : []));
  for (const node of nodes) if (!/^(Function|Class)/.test(node.type)) nodes.push(...childrenOf(node));
  return nodes.filter((node) => fields.some((name) => name === propertyOfThis(node) && !setters.has(name)));
}

/** Variables go by their names and properties by `.name`. Scopes are ignored, which can only keep more. */
class Reachability {
  private readonly mentioned = new Set([...IMPLICIT, ...TRAPS].map((name) => `.${name}`));
  private readonly waiting = new Map<string, AnyNode[]>();
  private readonly pending: AnyNode[] = [];

  private readonly ignored = new Set<AnyNode>();

  constructor(
    private readonly setters: Set<string>,
    private readonly entries: Entries,
  ) {}

  reach(node: AnyNode): void {
    if (!this.ignored.has(node)) this.pending.push(node);
  }

  reachIfMentioned(name: string, node: AnyNode): void {
    if (this.mentioned.has(name)) this.reach(node);
    else this.waiting.set(name, [...(this.waiting.get(name) ?? []), node]);
  }

  private mention(name: string): void {
    this.mentioned.add(name);
    for (const node of this.waiting.get(name) ?? [])
      this.reach(node.type === "MethodDefinition" || node.type === "Property" ? node.value : node);
    this.waiting.delete(name);
  }

  private visit(node: AnyNode): void {
    if (node.type === "ClassBody") for (const use of fieldUses(node, this.setters)) this.ignored.add(use);
    const [entry] = this.entries.get(node) ?? [];
    if (entry !== undefined && !this.mentioned.has(`.${entry}`)) this.reachIfMentioned(`.${entry}`, node);
    else if (node.type === "Identifier") this.mention(node.name);
    else if (node.type === "Literal") this.mention(`.${nameIn(`${node.value}`)}`);
    else if (node.type === "TemplateElement") this.mention(`.${nameIn(`${node.value.cooked}`)}`);
    else if (node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier") {
      this.mention(`.${node.property.name}`);
      this.reach(node.object);
    } else if (node.type === "Property" && !node.computed && node.key.type === "Identifier") {
      this.mention(`.${node.key.name}`);
      this.reach(node.value);
    } else if (node.type === "MethodDefinition" && !node.computed && node.key.type === "Identifier") {
      if (this.mentioned.has(`.${node.key.name}`)) this.reach(node.value);
      else this.reachIfMentioned(`.${node.key.name}`, node);
    } else for (const child of runnableIn(node)) this.reach(child);
  }

  unreached(): AnyNode[] {
    for (let node = this.pending.pop(); node; node = this.pending.pop()) this.visit(node);
    return [...this.waiting.values()].flat();
  }
}

/**
 * Blanks the methods, declarations and entries of tables that a bundle cannot reach. All else keeps its line, so the source
 * map still holds.
 */
export function pruned(code: string, unwanted: UnwantedSubs = {}): string {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const entries = new Map([...nativeSubs(program, unwanted), ...operations(program)]);
  const reachability = new Reachability(new Set(code.match(/(?<=\bset )\w+(?=\()/g)), entries);
  for (const statement of program.body) {
    const name = declaredName(statement);
    if (name === undefined) reachability.reach(statement);
    else reachability.reachIfMentioned(name, statement);
  }
  let [kept, copied] = ["", 0];
  for (const node of reachability.unreached().sort((left, right) => left.start - right.start)) {
    const [, text = ""] = entries.get(node) ?? [];
    kept += code.slice(copied, node.start) + text + code.slice(node.start, node.end).replace(/[^\n]/g, " ");
    copied = node.end;
  }
  return kept + code.slice(copied);
}
