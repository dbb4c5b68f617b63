import type * as ir from "../ir/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";
import { expression } from "./expressions.ts";

// Each way to use a place, for each way in which it can be stored.

type Element = ir.Place & { kind: "Element" };

function parts(e: Emitter, { container, key, field }: Element): [b.JsExpression, b.JsExpression] {
  return [expression(e, container), expression(e, field ?? key)];
}

/** The cell of a place that is one. */
function cellOf(e: Emitter, place: Exclude<ir.Place, Element>): b.JsExpression | undefined {
  if (place.kind === "Cell") return expression(e, place.cell);
  return place.variable.storage === "cell" ? b.id(place.variable.name) : undefined;
}

function readLexical(e: Emitter, { name, storage }: ir.Variable, numeric: boolean): b.JsExpression {
  if (storage === "cell") return numeric ? e.call("numericIn", b.id(name)) : b.method(b.id(name), "get");
  const held = numeric ? b.assign(b.id(name), e.call("numeric", b.id(name))) : b.id(name);
  return storage === "item" ? e.call("valueIn", held) : held;
}

/** A variable without a cell that is about to be dereferenced, and so gets a referent if it has no value. */
function vivifiable(e: Emitter, { name }: ir.Variable, container: ir.Vivify["container"]): b.JsExpression {
  return b.assign(b.id(name), e.call(container), "??=");
}

/** Whether it may meet a tied scalar, which it leaves for its operator to fetch. */
export function isLateRead(node: ir.Expression): node is ir.Read {
  return (
    node.kind === "Read" &&
    node.late === true &&
    (node.place.kind !== "Lexical" || node.place.variable.storage !== "value")
  );
}

/** Such a read, which notes `name` itself where the value is undefined. */
export function lateRead(e: Emitter, { place, numeric }: ir.Read, name?: b.JsExpression): b.JsExpression {
  const item =
    place.kind === "Element"
      ? b.method(expression(e, place.container), "item", expression(e, place.key))
      : place.kind === "Cell"
        ? expression(e, place.cell)
        : b.id(place.variable.name);
  if (!numeric) return e.call("listed", item, name);
  const isCell = place.kind === "Lexical" ? place.variable.storage === "cell" : place.kind === "Cell";
  if (isCell && !name) return e.call("operandIn", item);
  const marked = e.call("numeric", item);
  const mayBeBare = place.kind === "Lexical" && place.variable.storage === "item";
  return e.call("listed", mayBeBare ? b.assign(b.id(place.variable.name), marked) : marked, name);
}

export function read(e: Emitter, { place, numeric, negated }: ir.Read): b.JsExpression {
  if (numeric && negated && place.kind !== "Element") {
    const item = place.kind === "Cell" ? expression(e, place.cell) : b.id(place.variable.name);
    const marked = e.call("negatable", item);
    if (place.kind === "Cell" || place.variable.storage === "cell") return b.method(marked, "get");
    const held = b.assign(b.id(place.variable.name), marked);
    return place.variable.storage === "item" ? e.call("valueIn", held) : held;
  }
  if (place.kind === "Lexical") return readLexical(e, place.variable, numeric);
  if (place.kind === "Cell") {
    const cell = expression(e, place.cell);
    return numeric ? e.call("numericIn", cell) : b.method(cell, "get");
  }
  const { container: whole, field } = place;
  if (!numeric && field && whole.kind === "Vivify" && whole.place.kind !== "Element") {
    const cell = cellOf(e, whole.place);
    if (cell || whole.place.kind === "Cell") return e.call("fieldIn", cell, expression(e, field));
    return e.call("fieldOf", vivifiable(e, whole.place.variable, "hash"), expression(e, field));
  }
  const [container, key] = parts(e, place);
  if (!numeric) return b.method(container, place.field ? "field" : "get", key);
  return e.call(place.field ? "numericField" : place.of === "hash" ? "numericValue" : "numericElement", container, key);
}

/** A value with a count for the new variable that it goes to. `@_` can fetch one and count it in one step. */
function counted(e: Emitter, value: ir.Expression): b.JsExpression {
  if (value.kind === "Literal") return expression(e, value);
  if (value.kind === "Method" && value.target.kind === "Arguments" && value.name === "shift")
    return b.method(b.id("args"), "take");
  const place = value.kind === "Read" && value.place.kind === "Element" ? value.place : undefined;
  const index = place?.container.kind === "Arguments" && place.key.kind === "Literal" ? place.key.value : undefined;
  return typeof index === "number" && Number.isInteger(index) && index >= 0
    ? b.method(b.id("args"), "copy", b.literal(index))
    : e.call("retain", expression(e, value));
}

function store(e: Emitter, { name, storage, counted: isCounted }: ir.Variable, value: b.JsExpression): b.JsExpression {
  if (storage === "cell") return b.method(b.id(name), "set", value);
  return b.assign(b.id(name), isCounted ? e.call(storage === "item" ? "stored" : "replace", value, b.id(name)) : value);
}

export function write(e: Emitter, { place, value, fresh }: ir.Write): b.JsExpression {
  if (place.kind === "Cell") return b.method(expression(e, place.cell), "set", expression(e, value));
  if (place.kind === "Element") {
    const [container, key] = parts(e, place);
    return b.method(container, place.field ? "setField" : "set", key, expression(e, value));
  }
  const { variable } = place;
  if (fresh && variable.counted && variable.storage !== "cell") return b.assign(b.id(variable.name), counted(e, value));
  return store(e, variable, expression(e, value));
}

/** The same where the value is used. */
export function written(e: Emitter, node: ir.Write): b.JsExpression {
  const { place, fresh } = node;
  return place.kind === "Lexical" && place.variable.storage === "item" && !fresh
    ? e.call("valueIn", write(e, node))
    : write(e, node);
}

export function append(e: Emitter, { variable, value, notes, growth }: ir.Append): b.JsExpression {
  const operands = [expression(e, value), notes && expression(e, notes)];
  if (variable.storage === "cell") return e.call("append", b.id(variable.name), ...operands);
  const old = readLexical(e, variable, false);
  return store(
    e,
    variable,
    growth ? e.call("extend", expression(e, growth), old, ...operands) : e.call("concat", old, ...operands),
  );
}

export function vivify(e: Emitter, { place, container }: ir.Vivify): b.JsExpression {
  if (place.kind === "Element")
    return e.call(place.field ? `${container}AtField` : `${container}At`, ...parts(e, place));
  const cell = cellOf(e, place);
  if (cell || place.kind === "Cell") return e.call(container === "array" ? "vivifyArray" : "vivifyHash", cell);
  const { variable } = place;
  return e.call(`${container}${variable.storage === "item" ? "Through" : "Of"}`, vivifiable(e, variable, container));
}

export function lend(e: Emitter, { variable: { name, storage }, callee, positions }: ir.Lend): b.JsExpression {
  if (storage !== "item") return b.id(name);
  return b.assign(b.id(name), e.call("lend", expression(e, callee), b.literal(positions), b.id(name)));
}
