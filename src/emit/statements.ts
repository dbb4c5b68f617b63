import { isSingle } from "../analyze/arity.ts";
import { leavesVariableOutside } from "../analyze/scopes.ts";
import { leavesObjects, needsNoSite } from "../analyze/silence.ts";
import { contains, forEachChild, type Node } from "../analyze/walk.ts";
import { isListTarget, isLiteral, unwrap } from "../ast/forms.ts";
import type { Block, Branch, Expression, If, Logical, Statement, While } from "../ast/index.ts";
import { item } from "./aliases.ts";
import { cleanup, evalInto, inlinedDo, needsScope, tryInto } from "./blocks.ts";
import * as b from "./builders.ts";
import { condition, passesTest } from "./conditions.ts";
import { declare } from "./declarations.ts";
import { type Destination, DISCARD, deliver } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { byContext, emptyList, expression, scalar } from "./expression.ts";
import { foreach, given, when } from "./foreach.ts";
import { bindFormat } from "./formats.ts";
import { unlessEntering, withGotoLabels } from "./goto.ts";
import { isJump, jumpStatements } from "./jumps.ts";
import { returnedTargets } from "./list-assignment.ts";
import { bareBlock, modifierLoop, whileLoop } from "./loops.ts";
import { orBare } from "./optimized/lists.ts";
import { showWords } from "./optimized/words.ts";
import { enclosed, inScope, saveVariable } from "./scope.ts";
import { lexicalSub, subFunction } from "./subs.ts";

/** Whether an expression is better emitted as statements: it has a block or a jump where its value comes from. */
function isLifted(e: Emitter, expression: Expression): boolean {
  const node = unwrap(expression);
  switch (node.kind) {
    case "Do": {
      const inlined = inlinedDo(e, node);
      return !inlined || isLifted(e, inlined);
    }
    case "EvalBlock":
      return true;
    case "Logical":
      return isLifted(e, node.right) || isLifted(e, node.left);
    case "Conditional":
      return isLifted(e, node.consequent) || isLifted(e, node.alternate) || isLifted(e, node.test);
    case "Unary":
      return node.operator === "!" && isLifted(e, node.operand);
    case "Assignment":
      return !(node.target.kind === "Declaration" && node.target.declarator === "state") && isLifted(e, node.value);
    default:
      return isJump(node);
  }
}

/** Works an operand out in statements, if it is better so, and has later emission of it use the result. */
function lift(e: Emitter, node: Expression, want: "scalar" | "list"): b.JsStatement[] {
  if (!isLifted(e, node)) return [];
  const { site } = e;
  const variable = e.temporary();
  const statements = expressionInto(e, node, { kind: "assign", want, variable: variable.name });
  e.computed.set(node, want === "list" ? e.call("listOf", variable) : variable);
  return [...statements, b.statement(e.at(site, "resumeAt"))];
}

function withLifted(
  e: Emitter,
  node: Expression,
  want: "scalar" | "list",
  emit: () => b.JsStatement[],
): b.JsStatement[] {
  const before = lift(e, node, want);
  const after = emit();
  e.computed.delete(node);
  return [...before, ...after];
}

/** Whether the value is a temporary already, or nothing that needs counting. */
function needsNoKeeping(e: Emitter, node: Expression, destination: Destination): boolean {
  if (node.kind === "Call" || node.kind === "MethodCall" || node.kind.startsWith("Anonymous")) return true;
  return (destination.want === "scalar" || isSingle(node)) && e.typeOf(node) !== "any";
}

function valueInto(e: Emitter, node: Expression, destination: Destination): b.JsStatement[] {
  const { want } = destination;
  if (destination.kind === "discard") return b.effects(expression(e, node, want));
  // A destination takes a bare value for a list of one.
  const value = orBare(expression(e, node, want === "list" && isSingle(node) ? "scalar" : want));
  const statements = deliver(
    destination,
    want === "void" || needsNoKeeping(e, node, destination) ? value : e.held("keep", value),
  );
  if (!e.returnTarget.lvalue || destination !== e.returnTarget.destination) return statements;
  const items = byContext(
    e,
    want,
    () => returnedTargets(e, node),
    () => b.array([item(e, node, "returned")]),
  );
  const check =
    node.kind === "Slice" && node.pairs
      ? [b.statement(e.call("refuseAssignedPairs", b.literal(node.container.sigil), e.context(want)))]
      : [];
  return [
    b.when(e.call("wantsAliases"), [...check, ...deliver(destination, e.call("returnAliases", items))]),
    ...statements,
  ];
}

function logicalInto(e: Emitter, { operator, left, right }: Logical, destination: Destination): b.JsStatement[] {
  return withLifted(e, left, "scalar", () => {
    if (destination.kind === "discard") {
      const goesOn = operator === "//" ? b.binary(scalar(e, left), "===", b.undefinedValue()) : condition(e, left);
      const test = unlessEntering(e, [right], [right], operator === "||" ? b.not(goesOn) : goesOn);
      return [b.when(test, expressionInto(e, right, destination))];
    }
    const value = e.temporary();
    const decided = unlessEntering(e, [right], [], passesTest(e, operator, b.assign(value, scalar(e, left))));
    return [
      b.when(
        decided,
        deliver(destination, e.typeOf(left) === "any" ? e.held("keep", value) : value),
        expressionInto(e, right, destination),
      ),
    ];
  });
}

/** An expression that stands where statements can. */
export function expressionInto(e: Emitter, expression: Expression, destination: Destination): b.JsStatement[] {
  const node = unwrap(expression);
  const { site } = e;
  const branch = (part: Expression): b.JsStatement[] => {
    e.site = site;
    return expressionInto(e, part, destination);
  };
  if (isJump(node)) return jumpStatements(e, node);
  switch (node.kind) {
    case "Do": {
      const inlined = inlinedDo(e, node);
      return inlined ? branch(inlined) : enclosed(blockInto(e, node.body, destination));
    }
    case "EvalBlock":
      return evalInto(e, node, destination);
    case "Logical":
      return destination.kind === "discard" || !isSingle(node) || isLifted(e, node)
        ? logicalInto(e, node, destination)
        : valueInto(e, node, destination);
    case "Conditional":
      if (destination.kind !== "discard" && isSingle(node) && !isLifted(e, node))
        return valueInto(e, node, destination);
      return withLifted(e, node.test, "scalar", () => [
        b.when(
          unlessEntering(e, [node], [node.consequent], condition(e, node.test)),
          branch(node.consequent),
          branch(node.alternate),
        ),
      ]);
    case "Unary":
      return node.operator === "!"
        ? withLifted(e, node.operand, "scalar", () => valueInto(e, node, destination))
        : valueInto(e, node, destination);
    case "Assignment":
      if (!isLifted(e, node)) return valueInto(e, node, destination);
      return withLifted(e, node.value, isListTarget(node.target) ? "list" : "scalar", () =>
        valueInto(e, node, destination),
      );
    case "List":
      if (destination.kind !== "discard") return valueInto(e, node, destination);
      return node.items.flatMap(branch);
    default:
      return valueInto(e, node, destination);
  }
}

/** To perl, a branch that is one statement and needs no scope is part of the `if`, whose temporaries last through it. */
function continuesStatement({ statements }: Block): boolean {
  return (
    statements.length === 1 && statements[0].kind === "ExpressionStatement" && !needsScope(statements[0].expression)
  );
}

function endsInCall(node: Statement | Expression | undefined): boolean {
  if (node?.kind === "ExpressionStatement") return endsInCall(unwrap(node.expression));
  return node?.kind === "Logical"
    ? endsInCall(unwrap(node.right))
    : node?.kind === "Call" || node?.kind === "MethodCall";
}

/** Messages give such a statement's own line, but `caller` gives that of the `if` for a call that ends it. */
function continueIf(e: Emitter, { line, pragmas, branches }: If, statement: Statement): void {
  e.continuing.add(statement);
  // Perl folds a constant test away, and the `if` with it.
  if (isLiteral(branches[0].test) || (branches[0].test.kind === "Call" && branches[0].test.constant)) return;
  if (statement.line === line || statement.pragmas.file !== pragmas.file || !endsInCall(statement)) return;
  const { name } = e.pragmas(statement.pragmas);
  const lines = e.callerLines.get(name) ?? {};
  lines[statement.line] = b.literal(line);
  e.callerLines.set(name, lines);
}

function branchInto(e: Emitter, block: Block, destination: Destination): b.JsStatement[] {
  if (!leavesVariableOutside(block)) return blockInto(e, block, destination);
  const { site } = e;
  const statements = statementsInto(e, block.statements, destination);
  e.site = site;
  return statements;
}

/** Without an `else`, the value of an `if` whose tests all fail is that of the last test. */
function ifInto(e: Emitter, node: If, destination: Destination): b.JsStatement[] {
  const keepsTest = destination.want !== "void" && !node.otherwise;
  const last = keepsTest ? e.temporary() : undefined;
  const emitBranch = (
    branch: Branch,
    index: number,
  ): { before: b.JsStatement[]; test: b.JsExpression; body: b.JsStatement[] } => {
    const { temporaries } = e.function;
    const moved = index > 0 && branch.line !== node.line ? [e.at(branch, "resumeAt")] : [];
    const before = lift(e, branch.test, "scalar");
    const holds =
      last && index === node.branches.length - 1
        ? e.call("isTrue", b.assign(last, scalar(e, branch.test)))
        : condition(e, branch.test);
    e.computed.delete(branch.test);
    e.function.temporaries = temporaries;
    const test = b.sequence([...(before.length > 0 ? [] : moved), branch.negated ? b.not(holds) : holds]);
    if (continuesStatement(branch.body) && !isLiteral(branch.test)) continueIf(e, node, branch.body.statements[0]);
    return {
      before,
      test: unlessEntering(e, [node], [branch.body], test),
      body: branchInto(e, branch.body, destination),
    };
  };
  const branches = node.branches.map(emitBranch);
  const otherwise = node.otherwise
    ? blockInto(e, node.otherwise, destination)
    : last
      ? deliver(destination, e.held("keep", last))
      : [];
  return branches.reduceRight((rest, { before, test, body }) => [...before, b.when(test, body, rest)], otherwise);
}

/** Statements that do their work when they are compiled, or when their scope is entered. */
function isDeclarative({ kind }: Statement): boolean {
  return ["SubDefinition", "PhaseBlock", "Use", "Package", "Format", "EmptyStatement", "LexicalSub"].includes(kind);
}

/** The value of a loop is that of the test which ended it. A `goto` in the test looks in the body first. */
function whileInto(e: Emitter, node: While, destination: Destination): b.JsStatement[] {
  const test = node.test && unwrap(node.test);
  const keepsTest = destination.want !== "void" && test && test.kind !== "Logical" && e.typeOf(test) !== "boolean";
  const failed = keepsTest ? e.temporary() : undefined;
  const emit = (): b.JsStatement[] => whileLoop(e, node, failed);
  const loop =
    test && contains(test, ({ kind }) => kind === "Goto")
      ? enclosed(inScope(e, () => withGotoLabels(e, [{ ...node, labels: undefined }], emit)))
      : emit();
  const start = failed ? [b.statement(b.assign(failed, b.literal(false)))] : [];
  return [...start, ...loop, ...deliver(destination, failed ?? b.literal(false))];
}

function visit(e: Emitter, node: Statement, destination: Destination): b.JsStatement[] {
  const valueless = (statements: b.JsStatement[]): b.JsStatement[] => [
    ...statements,
    ...deliver(destination, emptyList(e, destination.want)),
  ];
  switch (node.kind) {
    case "ExpressionStatement":
      return expressionInto(e, node.expression, destination);
    case "If":
      return ifInto(e, node, destination);
    case "While":
      return [...showWords(e, node.body), ...whileInto(e, node, destination)];
    case "ModifierLoop":
      return valueless(modifierLoop(e, node));
    case "Foreach":
      return [...showWords(e, node.body), ...foreach(e, node), ...deliver(destination, b.literal(false))];
    case "BareBlock":
      return bareBlock(e, node, destination);
    case "Try":
      return enclosed(inScope(e, () => tryInto(e, node, destination)));
    case "Given":
      return given(e, node, destination);
    case "When":
      return when(e, node, destination);
    default:
      return valueless([]);
  }
}

/** Each run of the expression before a modifier has its own variables, and the statements after it see yet others. */
function declareAgain(e: Emitter, node: Node): void {
  if (node.kind === "Declaration") declare(e, node);
  else if (node.kind !== "Subroutine" && !(node.kind === "Block" && !node.modified))
    forEachChild(node, (child) => declareAgain(e, child));
}

function keepsPragmas(node: Statement): boolean {
  return !contains(node, (part) => "pragmas" in part && part.pragmas !== node.pragmas);
}

function statementInto(e: Emitter, node: Statement, destination: Destination, previous?: Statement): b.JsStatement[] {
  if (node.kind === "LexicalSub") lexicalSub(e, node);
  if (node.kind === "Format") bindFormat(e, node.sub, () => subFunction(e, { ...node.sub, isFormat: false }));
  if (isDeclarative(node)) return [];
  const { temporaries } = e.function;
  e.site = node;
  const outer = e.settledPragmas;
  const keeps = outer !== undefined || (!e.facts.counting && keepsPragmas(node));
  const follows = previous !== undefined && previous === e.settledAfter && previous.pragmas === node.pragmas;
  e.settledPragmas = follows ? node.pragmas : outer;
  const start = needsNoSite(e.facts, node, previous)
    ? undefined
    : e.at(node, e.continuing.has(node) ? "resumeAt" : "at");
  e.settledPragmas = keeps ? node.pragmas : undefined;
  const saving = e.facts.savings.get(node)?.flatMap((binding) => saveVariable(e, binding));
  const own = saving ? [...saving, ...visit(e, node, destination)] : visit(e, node, destination);
  const statements = [...e.scope.placeMark(e), ...own];
  if (node.kind === "ModifierLoop" || ((node.kind === "Foreach" || node.kind === "When") && node.body.modified))
    declareAgain(e, node.body);
  const starts = start !== undefined && statements.length > 0;
  e.function.temporaries = temporaries;
  e.settledPragmas = outer;
  e.settledAfter = keeps && (starts || follows) ? node : undefined;
  e.site = node;
  return starts ? [b.statement(start), ...statements] : statements;
}

/** The statements of a block, within its scope. The last one gives the value. */
export function statementsInto(e: Emitter, nodes: Statement[], destination: Destination): b.JsStatement[] {
  const deferred = nodes.findIndex(({ kind }) => kind === "Defer");
  const defer = nodes[deferred];
  if (defer?.kind === "Defer") {
    // What is declared or localized after it is undone before it runs.
    const rest = (): b.JsStatement[] =>
      inScope(e, () => statementsInto(e, nodes.slice(deferred + 1), destination), true);
    return withGotoLabels(e, nodes.slice(0, deferred + 1), (node) => {
      if (node !== defer) return statementInto(e, node, DISCARD);
      const finalizer = cleanup(e, defer.body, "defer");
      return [b.attempt(rest(), undefined, finalizer)];
    });
  }
  // A label before nothing is a statement too, without a value.
  const final = nodes.findLast((node) => !isDeclarative(node) || node.kind === "EmptyStatement");
  const last =
    final?.kind === "EmptyStatement" && final.labels ? undefined : nodes.findLast((node) => !isDeclarative(node));
  let index = 0;
  const statements = withGotoLabels(e, nodes, (node) =>
    statementInto(e, node, node === last ? destination : DISCARD, nodes[index++ - 1]),
  );
  return last ? statements : [...statements, ...deliver(destination, emptyList(e, destination.want))];
}

/** `endsPass` is false for a body that a step or a `continue` block follows. */
export function blockInto(
  e: Emitter,
  block: Block,
  destination: Destination,
  isLoopBody = false,
  endsPass = isLoopBody,
): b.JsStatement[] {
  const { site } = e;
  const emit = (): b.JsStatement[] => {
    const body = statementsInto(e, block.statements, destination);
    // A pass of a loop lets go of its last temporaries before its variables.
    const sweeps = endsPass && leavesObjects(e.facts, block);
    return sweeps ? [...body, b.statement(e.call("freeTemporaries"))] : body;
  };
  const statements = inScope(e, emit, isLoopBody);
  e.site = site;
  return statements;
}
