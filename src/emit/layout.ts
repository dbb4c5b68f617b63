import { GENERATOR } from "astring";
import type * as ES from "estree";
import type { JsModuleItem } from "./builders.ts";

// How a module that people will read is set on the page: astring's printing, with comments, shared lines and wrapping.

const WIDTH = 120;
const SIMPLE = /^(?:Expression|Return|Break|Continue)Statement$/;

export interface Layout {
  /** A `lead` shares the line of the statement after it, and a `minor` statement that of the minor one before it, as does a `try`. */
  role?: "lead" | "minor";
  /** Whole lines to put before it. */
  remarks?: string[];
}

type Item = JsModuleItem & Layout;

export function minor(item: JsModuleItem): Item {
  return { ...item, role: "minor" };
}

/** The part of astring's state that this uses. */
interface State {
  line: number;
  column: number;
  indentLevel: number;
  write(code: string, node?: ES.Node): void;
}

type Printer = (this: Printers, node: never, state: State) => void;
type Printers = Record<string, Printer>;

const PLAIN = GENERATOR as unknown as Printers;

/** What stands side by side in a node. A line may break before each, but for an operator's first operand. */
function partsOf(node: ES.Node): readonly (ES.Node | null | undefined)[] {
  switch (node.type) {
    case "CallExpression":
    case "NewExpression":
      return [node.callee, ...node.arguments];
    case "ArrayExpression":
      return [undefined, ...node.elements];
    case "ObjectExpression":
      return [undefined, ...node.properties];
    case "SequenceExpression":
      return node.expressions;
    case "VariableDeclaration":
      return node.declarations;
    case "BinaryExpression":
    case "LogicalExpression":
      return [node.left, node.right];
    case "ConditionalExpression":
      return [node.test, node.consequent, node.alternate];
    default:
      return [];
  }
}

/** Whether it returns a call whose last operand is a function, which takes lines of its own. */
function passesFunction(item: ES.Node): boolean {
  const call = item.type === "ReturnStatement" ? item.argument : undefined;
  return call?.type === "CallExpression" && call.arguments.at(-1)?.type === "FunctionExpression";
}

class Page {
  private readonly widths = new Map<ES.Node, number>();
  /** The nodes that may start a line, each with the indentation that it would get. */
  private readonly breaks = new Map<ES.Node, number>();

  /** About how wide a node is on one line. A block counts up to its brace. */
  widthOf(node: ES.Node | null | undefined): number {
    if (!node) return 0;
    if (!this.widths.has(node)) this.widths.set(node, this.measure(node));
    return this.widths.get(node) as number;
  }

  private measure(node: ES.Node): number {
    const sum = (nodes: readonly (ES.Node | null | undefined)[], gap: number): number =>
      nodes.reduce((width, part) => width + this.widthOf(part) + gap, 0);
    switch (node.type) {
      case "Identifier":
        return node.name.length;
      case "Literal":
        return "regex" in node ? node.regex.pattern.length + 4 : (node.raw?.length ?? 5);
      case "MemberExpression":
        return sum([node.object, node.property], 1);
      case "AssignmentExpression":
        return sum([node.left, node.right], 2);
      case "Property":
        return sum([node.key, node.value], 1);
      case "UnaryExpression":
      case "SpreadElement":
      case "ReturnStatement":
        return this.widthOf(node.argument) + (node.type === "ReturnStatement" ? 8 : 3);
      case "FunctionExpression":
        return sum([node.id, ...node.params], 2) + 12;
      case "ArrowFunctionExpression":
        return sum([...node.params, node.body], 2) + 5;
      case "BreakStatement":
      case "ContinueStatement":
        return this.widthOf(node.label) + 10;
      case "TryStatement":
        return 5;
      case "IfStatement":
      case "WhileStatement":
        return this.widthOf(node.test) + 10;
      case "ExpressionStatement":
        return this.widthOf(node.expression) + 1;
      case "VariableDeclaration":
        return sum(node.declarations, 2) + 5;
      case "VariableDeclarator":
        return sum([node.id, node.init], 1);
      default:
        return sum(partsOf(node), 2) + 1;
    }
  }

  private fits(width: number, { column }: State): boolean {
    return column + width <= WIDTH;
  }

  private newLine(state: State, level = state.indentLevel): void {
    state.write("\n");
    state.write("  ".repeat(level));
  }

  /** Has a printer start a new line where its node is too wide for this one, and that helps. */
  wrapping(print: Printer): Printer {
    const page = this;
    return function (node: ES.Node, state) {
      const outer = state.indentLevel;
      const level = page.breaks.get(node);
      const width = page.widthOf(node);
      if (level !== undefined && !page.fits(width + 2, state)) {
        const helps = 2 * level + width <= WIDTH || state.column > 2 * level + WIDTH / 4;
        if (helps) page.newLine(state, (state.indentLevel = level));
      }
      if (!page.fits(width, state))
        for (const part of partsOf(node).slice(1)) if (part) page.breaks.set(part, state.indentLevel + 1);
      print.call(this, node as never, state);
      state.indentLevel = outer;
    };
  }

  /** `{ a, b }`, on as many lines as it takes. */
  braced<T>(parts: readonly T[], state: State, print: (part: T) => void): void {
    state.write("{");
    for (const [index, part] of parts.entries()) {
      state.write(index === 0 ? " " : ", ");
      print(part);
    }
    state.write(parts.length > 0 ? " }" : "}");
  }

  names(names: string[], state: State): void {
    this.braced(names, state, (name) => {
      if (!this.fits(name.length + 1, state)) this.newLine(state, 1);
      state.write(name);
    });
  }

  private sharesLine(previous: Item, item: Item, next: Item | undefined, state: State): boolean {
    if (item.remarks || item.type === "FunctionDeclaration") return false;
    const width = this.widthOf(item) + 1;
    if (previous.role === "lead") return this.fits(width, state) || 2 * state.indentLevel + width > WIDTH;
    if (previous.role !== "minor") return false;
    if (item.role === "lead") return next?.role === "minor" && this.fits(width + this.widthOf(next) + 1, state);
    return (item.role === "minor" || item.type === "TryStatement") && this.fits(width, state);
  }

  statements(items: Item[], printers: Printers, state: State): void {
    let { line } = state;
    for (const [index, item] of items.entries()) {
      const previous = items[index - 1];
      if (previous && line === state.line && this.sharesLine(previous, item, items[index + 1], state)) state.write(" ");
      else if (previous) {
        if (previous.type === "FunctionDeclaration") state.write("\n");
        this.newLine(state);
      }
      for (const remark of item.remarks ?? []) {
        state.write(remark);
        this.newLine(state);
      }
      line = state.line;
      printers[item.type](item as never, state);
    }
  }

  /** Whether a block can stay on the line of its brace. */
  private isBrief(items: Item[], state: State): boolean {
    const isSimple = items.length === 1 && SIMPLE.test(items[0].type) && !passesFunction(items[0]);
    const width = items.reduce((sum, item) => sum + this.widthOf(item) + 1, 3);
    const isPlain = items.every(({ role, remarks }) => !remarks && (isSimple || role === "minor"));
    return isPlain && this.fits(width, state);
  }

  block(items: Item[], printers: Printers, state: State): void {
    if (items.length === 0) return state.write("{}");
    const isBrief = this.isBrief(items, state);
    const gap = (): void => (isBrief ? state.write(" ") : this.newLine(state));
    state.write("{");
    state.indentLevel++;
    gap();
    this.statements(items, printers, state);
    state.indentLevel--;
    gap();
    state.write("}");
  }
}

function nameOf(node: ES.Identifier | ES.Literal): string {
  return (node as ES.Identifier).name;
}

/** astring's `generator` for one module. It needs the columns that are kept for a source map. */
export function readablePrinters(): Printers {
  const page = new Page();
  const printers: Printers = {
    ...PLAIN,
    Program({ body }: ES.Program, state) {
      page.statements(body as Item[], this, state);
      state.write("\n");
    },
    BlockStatement({ body }: ES.BlockStatement, state) {
      page.block(body, this, state);
    },
    ObjectExpression({ properties }: ES.ObjectExpression, state) {
      page.braced(properties, state, (property) => this[property.type](property as never, state));
    },
    ImportDeclaration(node: ES.ImportDeclaration, state) {
      if (node.specifiers[0]?.type !== "ImportSpecifier")
        return PLAIN.ImportDeclaration.call(this, node as never, state);
      state.write("import ");
      page.names(
        node.specifiers.map(({ local }) => local.name),
        state,
      );
      state.write(` from ${node.source.raw};`);
    },
    ExportNamedDeclaration({ specifiers }: ES.ExportNamedDeclaration, state) {
      const pairs = specifiers.map(({ local, exported }) =>
        [...new Set([nameOf(local), nameOf(exported)])].join(" as "),
      );
      state.write("export ");
      page.names(pairs, state);
      state.write(";");
    },
  };
  for (const type of Object.keys(printers))
    if (/Expression$|^(?:Identifier|Literal|Property|SpreadElement|VariableDeclarat(?:ion|or))$/.test(type))
      printers[type] = page.wrapping(printers[type]);
  return printers;
}
