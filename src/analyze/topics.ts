import { unwrap } from "../ast/forms.ts";
import type {
  AnonymousSub,
  Binding,
  Block,
  Call,
  Foreach,
  ListTransform,
  Sort,
  Subroutine,
  Variable,
} from "../ast/index.ts";
import { flatten } from "./arity.ts";
import { isPureBuiltin } from "./effects.ts";
import type { Program } from "./program.ts";
import { contains, forEachChild, type Node } from "./walk.ts";

// `$_` in a loop and `$a` and `$b` in a comparator are package variables, which any sub may read. Where the body calls
// nothing, this pass makes them lexicals.

/** Besides the pure ones, the functions that run no Perl code and use `$_` only where the tree shows it. */
const SELF_CONTAINED = new Set(
  "chomp chop delete each pop print printf push rand say shift splice split substr undef unshift".split(" "),
);

const parameters = new WeakMap<ListTransform | Sort, Binding[]>();

/** The lexicals that stand for `$_` in a `map` or `grep`, or for `$a` and `$b` in a `sort`. */
export function parametersOf(node: ListTransform | Sort): Binding[] {
  return parameters.get(node) ?? [];
}

/** Whether the block of a `sort` assigns to `$a` or `$b`, which are aliases of the items. */
export function assignsToPair({ comparator }: Sort): boolean {
  const assigns = (node: Node): boolean =>
    (node.kind === "Assignment" || node.kind === "CompoundAssignment" || node.kind === "Increment") &&
    node.target.kind === "Variable" &&
    node.target.sigil === "$" &&
    /::[ab]$/.test(node.target.name);
  return comparator?.kind === "Block" && contains(comparator, assigns);
}

/** Whether running the node itself may reach a package variable by a way that the tree does not show. */
function isOpaque(node: Node): boolean {
  switch (node.kind) {
    case "Builtin":
      return (
        !(isPureBuiltin(node.name) || SELF_CONTAINED.has(node.name)) ||
        (node.name === "reverse" && node.arguments.length === 0)
      );
    case "Call":
      return !node.constant;
    case "Variable":
      return node.sigil === "*" && !node.bareword;
    case "Dereference":
      return node.sigil === "$" || node.sigil === "*";
    case "Declaration":
      return node.declarator !== "my";
    case "Sort":
      return node.comparator !== undefined && (node.comparator.kind !== "Block" || assignsToPair(node));
    case "Foreach":
      return node.byReference || node.variables.some(({ binding, name }) => !binding && name !== "main::_");
    case "MethodCall":
    case "EvalString":
    case "Require":
    case "Local":
    case "Goto":
    case "Given":
    case "When":
      return true;
    default:
      return false;
  }
}

/** Whether it can reach `$_` only through a sub. */
function onlyCalls(node: Node): boolean {
  if (node.kind === "Builtin") return isOpaque(node) && !readsTopicUnseen(node);
  if (node.kind !== "Local") return node.kind === "Call" || node.kind === "MethodCall";
  return !contains(node.target, (part) => part.kind === "Variable" && part.name === "main::_");
}

function readsTopicUnseen(node: Node): boolean {
  if (node.kind === "Builtin") return node.name === "reverse" && node.arguments.length === 0;
  return node.kind === "When" || node.kind === "Given";
}

function isTopic(node: Node): boolean {
  return node.kind === "Variable" && node.name === "main::_" && node.sigil === "$" && !node.binding;
}

/** Whether the first that a sub does with `$_` is to `local` it. */
function startsOwnTopic({ body, signature }: Subroutine): boolean {
  const usesTopic = (node: Node): boolean => contains(node, (part) => isTopic(part) || readsTopicUnseen(part));
  const first = signature ? undefined : body?.statements.find(usesTopic);
  if (first?.kind !== "ExpressionStatement") return false;
  const { expression } = first;
  if (expression.kind === "Assignment" && usesTopic(expression.value)) return false;
  const local = expression.kind === "Assignment" ? expression.target : expression;
  return local.kind === "Local" && flatten([local.target]).some(isTopic);
}

/** Whether it sets up code that an operator can run, which could then look at `$_`. */
export function installsHandler(node: Node): boolean {
  switch (node.kind) {
    case "Builtin":
      return node.name === "tie";
    case "Variable":
      return node.name === "main::SIG";
    case "Use":
      return node.module === "overload";
    case "Subroutine":
      return node.name.endsWith("::DESTROY");
    default:
      return false;
  }
}

/** `{ $a <=> $b }` and its kin are better left to the runtime, whole. */
function comparesDirectly({ statements }: Block): boolean {
  const only =
    statements.length === 1 && statements[0].kind === "ExpressionStatement" && unwrap(statements[0].expression);
  return only && only.kind === "Binary" && only.left.kind === "Variable" && only.right.kind === "Variable";
}

function bind(name: string, mentions: Variable[]): Binding {
  const binding: Binding = { sigil: "$", name, declarator: "my", number: -1 };
  for (const mention of mentions) {
    mention.binding = binding;
    mention.name = mention.name.replace(/^main::/, "");
  }
  return binding;
}

class TopicAnalysis {
  /** Carried out at the end, unless the unit has a handler. */
  readonly plans: (() => void)[] = [];
  hasHandler = false;
  /** Whether a sub uses a `$_` that it has not bound itself. */
  leaksTopic = false;
  private opaque = 0;
  /** Counts the calls that cannot reach `$_`, but may reach `$a` and `$b`. */
  private calls = 0;
  private home = "main";
  /** The mentions of `$_`, and of `$a` and `$b`, that no body has claimed. */
  private readonly topics: Variable[] = [];
  private readonly operands: Variable[] = [];

  /** `transparent` is given for a closed program in which no sub can see its caller's `$_`. */
  constructor(
    private readonly program?: Program,
    private readonly transparent = false,
  ) {}

  /** A function of the runtime that is given a block binds `$_` for it. */
  private isNativeBlock(node: Node): node is Call & { arguments: [AnonymousSub] } {
    if (node.kind !== "Call" || node.callee.kind !== "Variable" || node.arguments?.[0]?.kind !== "AnonymousSub")
      return false;
    return (
      this.program?.natives.has(node.callee.name) === true && /::(?:first|any|all|none|notall)$/.test(node.callee.name)
    );
  }

  private callWithBlock({ arguments: [block, ...items] }: { arguments: [AnonymousSub, ...Node[]] }): void {
    const { leaksTopic } = this;
    this.subroutine(block.sub);
    this.leaksTopic = leaksTopic;
    items.forEach(this.visit);
  }

  readonly visit = (node: Node): void => {
    const { kind } = node;
    if (kind === "String" || kind === "Number") return;
    if (kind === "List") return node.items.forEach(this.visit);
    if (this.transparent && onlyCalls(node)) this.calls++;
    else if (isOpaque(node)) this.opaque++;
    this.hasHandler ||= installsHandler(node);
    if (kind === "Variable") this.mention(node);
    else if (this.isNativeBlock(node)) this.callWithBlock(node);
    else if (kind === "Block") this.block(node);
    else if (kind === "Subroutine") this.subroutine(node);
    else if (kind === "Foreach" && node.variables[0].name === "main::_") this.foreach(node);
    else if (kind === "ListTransform") this.transform(node);
    else if (kind === "Sort" && node.comparator?.kind === "Block" && !assignsToPair(node))
      this.sort(node, node.comparator);
    else forEachChild(node, this.visit);
  };

  private block({ statements }: Block): void {
    const { home } = this;
    for (const statement of statements) {
      this.home = statement.pragmas.package;
      this.visit(statement);
    }
    this.home = home;
  }

  private mention(node: Variable): void {
    if (node.sigil !== "$" || node.binding) return;
    if (node.name === "main::_") this.topics.push(node);
    else if (node.name.endsWith("::a") || node.name.endsWith("::b")) this.operands.push(node);
  }

  /** A sub's body runs at another time than the code around it. */
  private subroutine(node: Subroutine): void {
    const [opaque, topics, operands] = [this.opaque, this.topics.length, this.operands.length];
    forEachChild(node, this.visit);
    this.opaque = opaque;
    this.leaksTopic ||= (this.topics.length > topics || contains(node, readsTopicUnseen)) && !startsOwnTopic(node);
    this.topics.length = topics;
    this.operands.length = operands;
  }

  /** Visits a body, and takes its mentions off the list. Undefined if they must stay package variables. */
  private claim(list: Variable[], body: (Node | undefined)[]): Variable[] | undefined {
    const [opaque, start] = [this.opaque, list.length];
    for (const part of body) if (part) this.visit(part);
    const mentions = list.splice(start);
    return this.opaque === opaque ? mentions : undefined;
  }

  private foreach(node: Foreach): void {
    this.visit(node.list);
    const mentions = this.claim(this.topics, [node.variables[0], node.body, node.continuation]);
    if (mentions && !node.byReference) this.plans.push(() => bind("_", mentions));
  }

  private transform(node: ListTransform): void {
    node.items.forEach(this.visit);
    const mentions = this.claim(this.topics, [node.body]);
    if (mentions && !parameters.has(node)) this.plans.push(() => parameters.set(node, [bind("_", mentions)]));
  }

  private sort(node: Sort, comparator: Block): void {
    const { home } = this;
    node.items.forEach(this.visit);
    const { calls } = this;
    const mentions = this.claim(this.operands, [comparator]);
    if (!mentions || this.calls > calls || comparesDirectly(comparator) || parameters.has(node)) return;
    const bindEach = (name: string): Binding =>
      bind(
        name,
        mentions.filter((mention) => mention.name === `${home}::${name}`),
      );
    this.plans.push(() => parameters.set(node, ["a", "b"].map(bindEach)));
  }
}

/** Gives the mentions bindings, in the tree itself. */
export function bindTopics(body: Block, program: Program | undefined): void {
  let analysis = new TopicAnalysis(program);
  analysis.visit(body);
  if (program && !analysis.leaksTopic) {
    analysis = new TopicAnalysis(program, true);
    analysis.visit(body);
  } else if (analysis.hasHandler) return;
  for (const plan of analysis.plans) plan();
}
