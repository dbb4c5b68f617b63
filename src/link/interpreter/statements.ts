import type * as ES from "estree";
import { expression, target } from "./expressions.ts";
import { type Closure, type Environment, Scope, unsupported, type Writer } from "./scope.ts";

/** How a statement ended, if not normally: with the value of a `return`, or with the object that stands for a jump. */
type Completion = { value?: unknown } | undefined;
type Run = Closure<Completion>;

interface Context {
  scope: Scope;
  /** By keyword and label, as in `break` or `continue outer`. */
  jumps: Record<string, Completion>;
  inLoop: boolean;
}

const NOTHING: Run = () => undefined;

/** The context of a block, with the names that its statements declare. */
function within(context: Context, statements: ES.Node[], ...patterns: ES.Pattern[]): Context {
  for (const node of statements) {
    if (node.type === "FunctionDeclaration") patterns.push(node.id);
    else if (node.type === "VariableDeclaration")
      for (const { id } of node.kind === "var" ? unsupported("var") : node.declarations) patterns.push(id);
  }
  const scope = new Scope(context.scope, context.inLoop && patterns.length > 0);
  for (const pattern of patterns) scope.declarePattern(pattern);
  return { ...context, scope };
}

function entering({ scope }: Context, run: Run): Run {
  return scope.hasEnvironment ? (environment) => run(scope.enter(environment)) : run;
}

function inOrder(steps: Run[]): Run {
  if (steps.length === 1) return steps[0];
  return (environment) => {
    for (let index = 0; index < steps.length; index++) {
      const completion = steps[index](environment);
      if (completion) return completion;
    }
    return undefined;
  };
}

function block(statements: ES.Statement[], outer: Context): Run {
  const context = within(outer, statements);
  const isHoisted = (node: ES.Statement): boolean => node.type === "FunctionDeclaration";
  const ordered = [...statements.filter(isHoisted), ...statements.filter((node) => !isHoisted(node))];
  return entering(context, inOrder(ordered.map((node) => statement(node, context))));
}

function storing(store: Writer, value: Closure): Run {
  return (environment) => void store(environment, value(environment));
}

/** The context of a loop's body, and what its `break` and `continue` complete with. */
function looping(context: Context, labels: string[]): [Context, Completion, Completion] {
  const [stop, next] = [{}, {}];
  const jumps: Context["jumps"] = { ...context.jumps, break: stop, continue: next };
  for (const label of labels) jumps[`continue ${label}`] = next;
  return [{ ...context, jumps, inLoop: true }, stop, next];
}

function loop(node: ES.WhileStatement | ES.DoWhileStatement | ES.ForStatement, outer: Context, labels: string[]): Run {
  const { init, update } = node as ES.ForStatement;
  const [repeated, stop, next] = looping(outer, labels);
  const context = within(repeated, init ? [init] : []);
  const { scope } = context;
  const start = init?.type === "VariableDeclaration" ? statement(init, context) : init && expression(init, scope);
  const [test, step] = [node.test, update].map((part) => part && expression(part, scope));
  const body = statement(node.body, context);
  const testsFirst = node.type !== "DoWhileStatement";
  return entering(context, (first) => {
    let environment = first;
    start?.(environment);
    if (testsFirst && test && !test(environment)) return undefined;
    do {
      const completion = body(environment);
      if (completion && completion !== next) return completion === stop ? undefined : completion;
      // Each round has variables of its own, which a closure may keep.
      if (scope.hasEnvironment) environment = environment.slice();
      step?.(environment);
    } while (!test || test(environment));
    return undefined;
  });
}

function forOf({ left, right, body }: ES.ForOfStatement, outer: Context, labels: string[]): Run {
  const [repeated, stop, next] = looping(outer, labels);
  const context = within(repeated, [left]);
  const { scope } = context;
  const items = expression(right, outer.scope) as Closure<Iterable<unknown>>;
  const store = target(left.type === "VariableDeclaration" ? left.declarations[0].id : left, scope);
  const run = statement(body, context);
  return (environment) => {
    for (const item of items(environment)) {
      const own = scope.hasEnvironment ? scope.enter(environment) : environment;
      store(own, item);
      const completion = run(own);
      if (completion && completion !== next) return completion === stop ? undefined : completion;
    }
    return undefined;
  };
}

function switching({ discriminant, cases }: ES.SwitchStatement, outer: Context): Run {
  const stop = {};
  const all = cases.flatMap(({ consequent }) => consequent);
  const context = within({ ...outer, jumps: { ...outer.jumps, break: stop } }, all);
  const { scope } = context;
  const subject = expression(discriminant, outer.scope);
  const tests = cases.map(({ test }) => test && expression(test, scope));
  const bodies = cases.map(({ consequent }) => inOrder(consequent.map((node) => statement(node, context))));
  const otherwise = tests.findIndex((test) => !test);
  return (environment) => {
    const value = subject(environment);
    const own = scope.hasEnvironment ? scope.enter(environment) : environment;
    const found = tests.findIndex((test) => test && test(own) === value);
    for (let index = found < 0 ? otherwise : found; bodies[index]; index++) {
      const completion = bodies[index](own);
      if (completion) return completion === stop ? undefined : completion;
    }
    return undefined;
  };
}

function catching(body: Run, { param, body: statements }: ES.CatchClause, outer: Context): Run {
  const context = within(outer, [], ...(param ? [param] : []));
  const { scope } = context;
  const [store, handle] = [param && target(param, scope), statement(statements, context)];
  return (environment) => {
    try {
      return body(environment);
    } catch (thrown) {
      const own = scope.hasEnvironment ? scope.enter(environment) : environment;
      store?.(own, thrown);
      return handle(own);
    }
  };
}

function attempt(node: ES.TryStatement, context: Context): Run {
  const plain = statement(node.block, context);
  const body = node.handler ? catching(plain, node.handler, context) : plain;
  if (!node.finalizer) return body;
  const finalizer = statement(node.finalizer, context);
  return (environment) => {
    let completion: Completion;
    try {
      completion = body(environment);
    } catch (thrown) {
      completion = finalizer(environment);
      if (completion) return completion;
      throw thrown;
    }
    return finalizer(environment) ?? completion;
  };
}

/** `labels` are those that stand before it. */
function statement(node: ES.Statement, context: Context, labels: string[] = []): Run {
  const { scope, jumps } = context;
  switch (node.type) {
    case "ExpressionStatement": {
      const run = expression(node.expression, scope);
      return (environment) => void run(environment);
    }
    case "VariableDeclaration":
      return inOrder(
        node.declarations.map(({ id, init }) => storing(target(id, scope), init ? expression(init, scope) : NOTHING)),
      );
    case "FunctionDeclaration":
      return storing(target(node.id, scope), functionMaker(node, scope));
    case "BlockStatement":
      return block(node.body, context);
    case "IfStatement": {
      const test = expression(node.test, scope);
      const [yes, no] = [node.consequent, node.alternate].map((part) => (part ? statement(part, context) : NOTHING));
      return (environment) => (test(environment) ? yes(environment) : no(environment));
    }
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
      return loop(node, context, labels);
    case "ForOfStatement":
      return forOf(node, context, labels);
    case "SwitchStatement":
      return switching(node, context);
    case "TryStatement":
      return attempt(node, context);
    case "LabeledStatement": {
      const [{ name }, stop] = [node.label, {}];
      const body = statement(node.body, { ...context, jumps: { ...jumps, [`break ${name}`]: stop } }, [
        ...labels,
        name,
      ]);
      return (environment) => {
        const completion = body(environment);
        return completion === stop ? undefined : completion;
      };
    }
    case "BreakStatement":
    case "ContinueStatement": {
      const keyword = node.type === "BreakStatement" ? "break" : "continue";
      const jump = jumps[node.label ? `${keyword} ${node.label.name}` : keyword] ?? unsupported(`this ${keyword}`);
      return () => jump;
    }
    case "ReturnStatement": {
      const value = node.argument ? expression(node.argument, scope) : NOTHING;
      return (environment) => ({ value: value(environment) });
    }
    case "ThrowStatement": {
      const value = expression(node.argument, scope);
      return (environment) => {
        throw value(environment);
      };
    }
    case "EmptyStatement":
      return NOTHING;
    default:
      return unsupported(node.type);
  }
}

type Call = (outer: Environment, callee: unknown, receiver: unknown, operands: unknown[]) => unknown;

function callOf(node: ES.Function, outer: Scope): Call {
  const scope = new Scope(outer, true);
  const isArrow = node.type === "ArrowFunctionExpression";
  // These take the first three slots. An arrow function sees those of the function around it.
  scope.declare(isArrow ? "" : "this");
  scope.declare((node.type === "FunctionExpression" && node.id?.name) || "");
  scope.declare(isArrow ? "" : "arguments");
  const parameters: ES.Pattern = { type: "ArrayPattern", elements: node.params };
  scope.declarePattern(parameters);
  const receive = target(parameters, scope);
  const { body } = node;
  const statements: ES.Statement[] =
    body.type === "BlockStatement" ? body.body : [{ type: "ReturnStatement", argument: body }];
  const run = block(statements, { scope, jumps: {}, inLoop: false });
  return (around, callee, receiver, operands) => {
    const environment = scope.enter(around);
    environment[1] = receiver;
    environment[2] = callee;
    environment[3] = operands;
    receive(environment, operands);
    return run(environment)?.value;
  };
}

/** What makes a closure of a function. Its body is prepared when it is first called. */
export function functionMaker(node: ES.Function, scope: Scope): Closure {
  if (node.async || node.generator) unsupported("functions that pause");
  let call: Call | undefined;
  // The runtime asks how many parameters a sub has.
  const length = { value: node.params.length };
  return (environment) => {
    function callee(this: unknown, ...operands: unknown[]): unknown {
      call ??= callOf(node, scope);
      return call(environment, callee, this, operands);
    }
    return Object.defineProperty(callee, "length", length);
  };
}
