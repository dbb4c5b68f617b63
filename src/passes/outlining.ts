import * as ir from "../ir/index.ts";
import { contains, type Node, type Rewriter, rewriteChildren, walk, walker } from "../ir/walk.ts";

// V8 optimises a function whole, and starts again at each loop that had not run yet. A unit's body runs once and may have
// many loops, so each becomes a function of its own.

type Loop = ir.Loop | ir.Foreach;

function isLoop(node: Node): node is Loop {
  return node.kind === "Loop" || node.kind === "Foreach";
}

/** What a part of the body mentions, outside the subs in it. */
class Mentions {
  /** The names that it makes, and those of the variables and temporaries that it uses. */
  readonly declared = new Set<string>();
  readonly used = new Set<string>();
  readonly changed = new Set<ir.Variable>();
  readonly bound = new Set<ir.Temporary>();
  /** How often each temporary is read. */
  readonly read = new Map<ir.Temporary, number>();
  readonly labels = new Set<string | undefined>([undefined]);
  readonly jumps = new Set<string | undefined>();
  /** It has what cannot move to another function. */
  isTied = false;

  constructor(root: Node) {
    const by = walker((node) => this.note(node));
    by.statements(root.kind === "Sub" ? root.body : [root as Loop]);
  }

  private count(node: ir.Expression | undefined, by: number): void {
    if (node?.kind === "Temporary") this.read.set(node, (this.read.get(node) ?? 0) + by);
  }

  private note(node: Node): boolean {
    const variable =
      "variable" in node
        ? node.variable
        : "place" in node && node.place.kind === "Lexical"
          ? node.place.variable
          : undefined;
    if (variable && !variable.captured && !variable.lasting) this.used.add(variable.name);
    switch (node.kind) {
      case "Temporary":
        this.count(node, 1);
        this.used.add(node.name);
        break;
      case "Declare":
        for (const name of node.names) this.declared.add(name);
        break;
      case "Introduce":
        this.declared.add(node.variable.name);
        break;
      case "Line":
        for (const part of [node.line, node.kept]) this.count(part, 1);
        break;
      case "Bind":
        this.count(node.target, -1);
        if (node.target.kind === "Temporary") this.bound.add(node.target);
        else this.isTied = true;
        break;
      case "Scope":
        for (const entry of node.entries) this.declared.add(entry.kind === "Own" ? entry.variable.name : entry.name);
        break;
      case "Read":
      case "Write":
      case "Vivify":
        if (node.place.kind === "Lexical" && (node.kind !== "Read" || node.numeric))
          this.changed.add(node.place.variable);
        break;
      case "Append":
      case "Lend":
        this.changed.add(node.variable);
        break;
      case "Jump":
        this.jumps.add(node.label);
        break;
      case "Loop":
      case "Foreach":
      case "Labelled":
        this.labels.add(node.label);
        break;
      case "Switch":
        this.isTied = true;
    }
    return node.kind !== "Sub";
  }
}

function returns(statements: ir.Statement[]): boolean {
  let found = false;
  walker((node) => {
    found ||= node.kind === "Return";
    return node.kind !== "Sub" && node.kind !== "Block";
  }).statements(statements);
  return found;
}

/** Gives the variables other names within a loop. */
function rename(loop: Loop, copies: Map<ir.Variable, ir.Variable>): void {
  walker((node) => {
    if ("variable" in node) node.variable = copies.get(node.variable) ?? node.variable;
    else if ("place" in node && node.place.kind === "Lexical")
      node.place = { kind: "Lexical", variable: copies.get(node.place.variable) ?? node.place.variable };
  }).statements([loop]);
}

/** V8 keeps a variable that two functions share on the heap, so the loop is passed those that it reads, and copies those that it changes. */
function outlined(unit: ir.Unit, loop: Loop, whole: Mentions): ir.Statement {
  const own = new Mentions(loop);
  const givesTemporary = [...own.bound].some((temporary) => own.read.get(temporary) !== whole.read.get(temporary));
  const leaves = [...own.jumps].some((label) => !own.labels.has(label)) || returns([loop]);
  if (own.isTied || givesTemporary || leaves) return loop;
  const shared = [...own.changed].filter(
    (variable) => variable.storage !== "cell" && !variable.captured && !own.declared.has(variable.name),
  );
  const copies = new Map(shared.map((each) => [each, { ...each, name: unit.names.takeUnused(each.name) }]));
  rename(loop, copies);
  const entries = [...copies].map(([{ name }, copy]) =>
    ir.save(copy.name, ir.id(name), ir.assign(ir.id(name), ir.id(copy.name)), false),
  );
  const given = [...own.used].filter((name) => !own.declared.has(name) && !shared.some((each) => each.name === name));
  const block = ir.arrow(given, entries.length > 0 ? [ir.scope(entries, [loop])] : [loop]);
  return ir.statement(ir.invoke(block, ...given.map(ir.id)));
}

function outlineIn(unit: ir.Unit, body: ir.Sub): void {
  const whole = new Mentions(body);
  let depth = 0;
  // An outermost loop that only repeats others gains nothing, and a deep innermost one is entered too often.
  const isWorthIt = (loop: Loop): boolean =>
    depth === 1 || loop.body.some((node) => contains(node, isLoop)) === depth > 1;
  const by: Rewriter = {
    expression: (node) => node,
    statements: (nodes) =>
      nodes.map((node) => {
        const step = Number(isLoop(node));
        const moves = isLoop(node) && isWorthIt(node);
        const moved = moves ? outlined(unit, node, whole) : node;
        depth += step;
        rewriteChildren(node, by);
        depth -= step;
        return moved;
      }),
  };
  body.body = by.statements(body.body);
}

export function outlineLoops(unit: ir.Unit): void {
  walk(unit, (node) => {
    if (node.kind === "Sub" && node.isMain) outlineIn(unit, node);
    return node.kind !== "Sub";
  });
}
