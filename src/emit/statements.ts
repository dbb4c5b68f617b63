import { leavesObjects, needsNoSite } from "../analyze/silence.ts";
import { contains, forEachChild, type Node } from "../analyze/walk.ts";
import type { Block, Statement } from "../ast/index.ts";
import { cleanup, tryInto } from "./blocks.ts";
import * as b from "./builders.ts";
import { declare } from "./declarations.ts";
import { type Destination, DISCARD, deliver } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { emptyList } from "./expression.ts";
import { foreach, given, when } from "./foreach.ts";
import { bindFormat } from "./formats.ts";
import { withGotoLabels } from "./goto.ts";
import { ifInto } from "./if.ts";
import { expressionInto } from "./lifting.ts";
import { bareBlock, modifierLoop, whileInto } from "./loops.ts";
import { outlined } from "./optimized/outlining.ts";
import { showWords } from "./optimized/words.ts";
import { enclosed, inScope, saveVariable } from "./scope.ts";
import { lexicalSub, subFunction } from "./subs.ts";

/** Statements that do their work when they are compiled, or when their scope is entered. */
function isDeclarative({ kind }: Statement): boolean {
  return ["SubDefinition", "PhaseBlock", "Use", "Package", "Format", "EmptyStatement", "LexicalSub"].includes(kind);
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
      return [
        ...showWords(e, node.body),
        ...(destination.kind === "discard"
          ? outlined(e, node, () => whileInto(e, node, DISCARD))
          : whileInto(e, node, destination)),
      ];
    case "ModifierLoop":
      return valueless(outlined(e, node, () => modifierLoop(e, node)));
    case "Foreach":
      return [
        ...showWords(e, node.body),
        ...outlined(e, node, () => foreach(e, node)),
        ...deliver(destination, b.literal(false)),
      ];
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
