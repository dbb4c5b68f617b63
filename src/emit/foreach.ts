import { isSingle } from "../analyze/arity.ts";
import { isNamed, unwrap } from "../ast/forms.ts";
import type { Foreach, Given, Range, Variable, When } from "../ast/index.ts";
import { aliases, item } from "./aliases.ts";
import { doExpression } from "./blocks.ts";
import * as b from "./builders.ts";
import { condition } from "./conditions.ts";
import { type Destination, DISCARD, deliver } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { emptyList, list } from "./expression.ts";
import { lendToFormats } from "./formats.ts";
import { farSwitchJump, type JumpTarget, withJumpTarget } from "./jumps.ts";
import { Loop } from "./loops.ts";
import { namedOperand } from "./operand-names.ts";
import { smartOperand } from "./operators.ts";
import { countedRange, countingLoop, rangeEnds } from "./optimized/counting.ts";
import { unpackedBytes } from "./optimized/lists.ts";
import { recycledList } from "./optimized/recycling.ts";
import { rebind } from "./refaliasing.ts";
import { declareVariable, enclosed, inScope } from "./scope.ts";
import { blockInto } from "./statements.ts";
import { container, lexical } from "./variables.ts";

/** What a loop steps through. */
interface Source {
  items: b.JsExpression;
  size(items: b.JsExpression): b.JsExpression;
  item(items: b.JsExpression, index: b.JsExpression): b.JsExpression;
  /** It may consist of temporaries, which must last as long as the loop. */
  temporary: boolean;
}

function sourceOf(e: Emitter, node: Foreach): Source {
  const only = unwrap(node.list);
  const aliasing = e.facts.aliasing.has(node);
  if (only.kind === "Range" && node.variables.length === 1) {
    const items = e.call("lazyRange", namedOperand(e, only.left), namedOperand(e, only.right));
    return {
      items,
      size: (range) => b.member(range, "size"),
      item: (range, index) => b.method(range, "get", index),
      temporary: false,
    };
  }
  if (isNamed(only, "@") && node.variables.length === 1) {
    // A loop over one array sees what its body adds to it.
    const temporary = only.kind === "Dereference";
    const items = temporary ? e.held("temporary", container(e, only, true)) : container(e, only, true);
    return {
      items,
      size: (array) => b.method(array, "size"),
      item: (array, index) => b.method(array, aliasing ? "cell" : "get", index),
      temporary,
    };
  }
  const items = aliasing
    ? aliases(e, [node.list], e.facts.modifying.has(node) ? "alias" : "pass")
    : (unpackedBytes(e, only) ?? list(e, [node.list]));
  const item: Source["item"] = aliasing ? (values, index) => e.call("itemOfLoop", values, index) : b.index;
  return { items, size: (values) => b.member(values, "length"), item, temporary: true };
}

function bindVariable(e: Emitter, variable: Variable, value: b.JsExpression, byReference: boolean): b.JsStatement[] {
  const { binding } = variable;
  if (!binding)
    return [b.statement(byReference ? rebind(e, variable, value) : e.call("bindScalar", e.glob(variable.name), value))];
  if (binding.declarator === "our") return b.effects(b.assign(lexical(e, variable), value));
  const { boxed, type } = e.variable(binding);
  if (byReference) declareVariable(e, binding, e.call("retain", e.call("aliasedBy", value, b.literal(variable.sigil))));
  else
    declareVariable(e, binding, boxed ? e.call("loopCell", value) : type === "any" ? e.held("retain", value) : value);
  return binding.borrows?.inFormat ? [lendToFormats(e, binding, binding.borrows)] : [];
}

/** Runs `body` between two calls of the runtime, the second of which takes the result of the first. */
function bracketed(
  e: Emitter,
  enter: b.JsExpression,
  leave: (saved: b.JsExpression) => b.JsExpression,
  emit: () => b.JsStatement[],
): b.JsStatement[] {
  const saved = e.temporary();
  return [b.statement(b.assign(saved, enter)), b.attempt(emit(), undefined, [b.statement(leave(saved))])];
}

function holdingTemporaries(e: Emitter, emit: () => b.JsStatement[]): b.JsStatement[] {
  return bracketed(e, e.call("holdTemporaries"), (floor) => e.call("dropTemporaries", floor), emit);
}

function savingScalar(e: Emitter, name: string, emit: () => b.JsStatement[]): b.JsStatement[] {
  return bracketed(e, e.call("saveScalar", e.glob(name)), (cell) => e.call("restoreScalar", e.glob(name), cell), emit);
}

/** A loop over a package variable gives it back its value afterwards. */
function savingVariable(e: Emitter, variable: Variable, emit: () => b.JsStatement[]): b.JsStatement[] {
  if (variable.binding?.declarator === "our")
    return bracketed(e, lexical(e, variable), (old) => b.assign(lexical(e, variable), old), emit);
  return variable.binding || variable.sigil !== "$" ? emit() : savingScalar(e, variable.name, emit);
}

function countingForeach(e: Emitter, node: Foreach, range: Range): b.JsStatement[] {
  const [variable] = node.variables;
  const steps: b.JsExpression[] = [];
  const ends = rangeEnds(e, range, steps);
  const emitLoop = (): b.JsStatement[] =>
    inScope(e, () => countingLoop(e, node, ends, (value) => bindVariable(e, variable, value, false)));
  return [...steps.map(b.statement), ...enclosed(savingVariable(e, variable, emitLoop))];
}

export function foreach(e: Emitter, node: Foreach): b.JsStatement[] {
  const range = countedRange(e, node);
  if (range) return countingForeach(e, node, range);
  const { variables, byReference } = node;
  const source = sourceOf(e, node);
  const name = e.names.take("list");
  const items = b.id(name);
  const emitLoop = (): b.JsStatement[] =>
    inScope(e, () => {
      const loop = new Loop(e, node);
      const index = e.names.take("position");
      const itemAt = (offset: number): b.JsExpression =>
        source.item(items, offset > 0 ? b.binary(b.id(index), "+", b.literal(offset)) : b.id(index));
      const bound = (): b.JsStatement[] =>
        variables.flatMap((variable, offset) => bindVariable(e, variable, itemAt(offset), byReference));
      const { binding } = variables[0];
      if (binding && !e.variable(binding).captured && variables.length === 1 && isNamed(unwrap(node.list), "@"))
        e.loopElements.set(binding, [items, b.id(index)]);
      const body = inScope(
        e,
        () => [...bound(), ...enclosed(loop.pass(() => blockInto(e, node.body, DISCARD, true)))],
        true,
      );
      e.names.release(index);
      if (binding) e.loopElements.delete(binding);
      const test = b.binary(b.id(index), "<", source.size(items));
      return loop.finish(
        b.loop(
          {
            init: b.declare("let", index, b.literal(0)),
            test,
            update: b.assign(b.id(index), b.literal(variables.length), "+="),
          },
          body,
        ),
      );
    });
  const bound = (): b.JsStatement[] => savingVariable(e, variables[0], emitLoop);
  const loop = enclosed(source.temporary && e.facts.counting ? holdingTemporaries(e, bound) : bound());
  e.names.release(name);
  return [b.block([b.declare("const", name, source.items), ...loop, ...recycledList(e, unwrap(node.list), items)])];
}

/** A block that `break` or `continue` can leave. */
function leavable(
  e: Emitter,
  kind: "given" | "when",
  destination: Destination,
  emit: () => b.JsStatement[],
): b.JsStatement {
  const label = e.names.take(kind);
  const target: JumpTarget = { kind, labels: [], owner: e.function, jump: () => [b.jump("break", label)] };
  const body = withJumpTarget(e, target, emit);
  e.names.release(label);
  if (!target.thrown) return b.labelled(label, b.block(body));
  const received = e.call("receiveSwitch", b.literal(kind), b.id(b.THROWN));
  return b.labelled(label, b.block([b.attempt(body, deliver(destination, received))]));
}

export function given(e: Emitter, node: Given, destination: Destination): b.JsStatement[] {
  const topic = e.temporary();
  const value =
    isNamed(unwrap(node.topic), "$") || (node.topic.kind === "Assignment" && isSingle(node.topic))
      ? item(e, node.topic, "pass")
      : smartOperand(e, node.topic);
  const outer = e.whenDestination;
  e.whenDestination = destination;
  const statements = savingScalar(e, "main::_", () => [
    b.statement(e.call("bindScalar", e.glob("main::_"), topic)),
    leavable(e, "given", destination, () => blockInto(e, node.body, destination)),
  ]);
  e.whenDestination = outer;
  const none = deliver(destination, emptyList(e, destination.want));
  return [
    b.statement(b.assign(topic, value)),
    ...(destination.kind === "return" ? [...statements, ...none] : [...none, ...statements]),
  ];
}

/** A `when` whose test holds gives its `given` a value and leaves it, or goes on to the next item of its `foreach`. */
export function when(e: Emitter, node: When, destination: Destination): b.JsStatement[] {
  const topicalizer = e.jumpTargets.findLast(({ kind, topicalizes }) => kind === "given" || topicalizes);
  const test = node.test ? condition(e, node.test) : b.literal(true);
  const taken = leavable(e, "when", DISCARD, () => {
    if (topicalizer?.kind === "given" && topicalizer.owner !== e.function) {
      const result = doExpression(e, { kind: "Do", body: node.body, start: node.start }, e.whenDestination.want);
      return [b.statement(farSwitchJump(e, "break", e.held("keep", result)))];
    }
    const body = blockInto(
      e,
      node.body,
      topicalizer?.kind === "given" && topicalizer.owner === e.function ? e.whenDestination : DISCARD,
    );
    if (topicalizer?.owner === e.function) return [...enclosed(body), ...topicalizer.jump("next")];
    return [...enclosed(body), b.statement(e.fail(`Can't "${node.test ? "when" : "default"}" outside a topicalizer`))];
  });
  return [b.when(test, [taken]), ...deliver(destination, emptyList(e, destination.want))];
}
