// A bundler drops unused functions but keeps every method of a class. In a program that is whole, with no compiler and
// no JavaScript of the user's, a method whose name is nowhere mentioned cannot be called either.

import { type AnyNode, type ClassBody, type MethodDefinition, parse } from "acorn";

/** JavaScript calls these by itself. */
const IMPLICIT = ["constructor", "toString", "valueOf", "toJSON", "then", "next", "return", "throw"];
/** And these, of a proxy's handler. */
const TRAPS = ["apply", "construct", "ownKeys", "getOwnPropertyDescriptor", "preventExtensions"];

/** The name of a top-level function or class, which has no effect unless it is mentioned. */
function declaredName(statement: AnyNode): string | undefined {
  if (statement.type === "FunctionDeclaration") return statement.id?.name;
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return undefined;
  const [{ id, init }] = statement.declarations;
  return id.type === "Identifier" && init?.type === "ClassExpression" ? id.name : undefined;
}

function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node)
    .flat()
    .filter((child) => child?.type);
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

  constructor(private readonly setters: Set<string>) {}

  reach(node: AnyNode): void {
    if (!this.ignored.has(node)) this.pending.push(node);
  }

  reachIfMentioned(name: string, node: AnyNode): void {
    if (this.mentioned.has(name)) this.reach(node);
    else this.waiting.set(name, [...(this.waiting.get(name) ?? []), node]);
  }

  private mention(name: string): void {
    this.mentioned.add(name);
    for (const node of this.waiting.get(name) ?? []) this.reach(node.type === "MethodDefinition" ? node.value : node);
    this.waiting.delete(name);
  }

  private visit(node: AnyNode): void {
    if (node.type === "ClassBody") for (const use of fieldUses(node, this.setters)) this.ignored.add(use);
    if (node.type === "Identifier") this.mention(node.name);
    else if (node.type === "Literal") this.mention(`.${node.value}`);
    else if (node.type === "TemplateElement") this.mention(`.${node.value.cooked}`);
    else if (node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier") {
      this.mention(`.${node.property.name}`);
      this.reach(node.object);
    } else if (node.type === "Property" && !node.computed && node.key.type === "Identifier") {
      this.mention(`.${node.key.name}`);
      this.reach(node.value);
    } else if (node.type === "MethodDefinition" && !node.computed && node.key.type === "Identifier") {
      if (this.mentioned.has(`.${node.key.name}`)) this.reach(node.value);
      else this.reachIfMentioned(`.${node.key.name}`, node);
    } else for (const child of childrenOf(node)) this.reach(child);
  }

  unreached(): AnyNode[] {
    for (let node = this.pending.pop(); node; node = this.pending.pop()) this.visit(node);
    return [...this.waiting.values()].flat();
  }
}

/** Blanks the methods and declarations that a bundle cannot reach. All else keeps its place, so the source map still holds. */
export function pruned(code: string): string {
  const reachability = new Reachability(new Set(code.match(/(?<=\bset )\w+(?=\()/g)));
  for (const statement of parse(code, { ecmaVersion: "latest", sourceType: "module" }).body) {
    const name = declaredName(statement);
    if (name === undefined) reachability.reach(statement);
    else reachability.reachIfMentioned(name, statement);
  }
  let [kept, copied] = ["", 0];
  for (const { start, end } of reachability.unreached().sort((left, right) => left.start - right.start)) {
    kept += code.slice(copied, start) + code.slice(start, end).replace(/[^\n]/g, " ");
    copied = end;
  }
  return kept + code.slice(copied);
}
