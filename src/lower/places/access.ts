import type { Expression } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { ASSIGN, type Demand, FETCH, type Loan, type Place, placeOf } from "./place.ts";

// What can be done with a place.

export function valueIn(place: Place): ir.Expression {
  if (place.kind === "Item") return ir.op("valueIn", place.item);
  return place.kind === "Temporary" || place.kind === "Constant" ? place.value : ir.read(place);
}

function elementItem(place: ir.Place & { kind: "Element" }, { purpose, loan }: Demand): ir.Expression {
  const { container, key, field } = place;
  if (loan) {
    const positions = ir.literal(loan.positions);
    if (purpose === "fetch") return ir.op("lendFetched", loan.callee, positions, container, key);
    return ir.op(field ? "lendField" : "lendElement", loan.callee, positions, container, field ?? key);
  }
  if (purpose === "fetch") return ir.op("fetchedAlias", container, key);
  if (purpose === "pass") return field ? ir.op("fieldAlias", container, field) : ir.op("elementAlias", container, key);
  return ir.method(container, "cell", key);
}

export function mayAssign({ callee, positions }: Loan): ir.Expression {
  return ir.op("mayAssign", callee, ir.literal(positions));
}

/** The place's cell, or its bare value where it needs no cell. */
export function itemIn(place: Place, demand: Demand): ir.Expression {
  const { loan } = demand;
  switch (place.kind) {
    case "Lexical":
      return loan ? { kind: "Lend", variable: place.variable, ...loan } : ir.lexical(place.variable);
    case "Cell":
      return place.cell;
    case "Element":
      return elementItem(place, demand);
    case "Item":
      return place.item;
    case "Temporary":
      return place.value;
    case "Constant":
      if (place.cell) return loan ? ir.conditional(mayAssign(loan), place.cell, place.value) : place.cell;
      if (loan) return ir.op("lendLiteral", loan.callee, ir.literal(loan.positions), place.value);
      return ir.op("readOnly", place.value);
  }
}

export function cellIn(place: Place, demand: Demand): ir.Expression {
  if (place.kind === "Temporary") return ir.op("temporaryCell", place.value);
  const found = itemIn(place, demand);
  return place.kind === "Item" || (place.kind === "Element" && demand.purpose === "fetch")
    ? ir.op("cellFor", found)
    : found;
}

/** An expression in scalar context as an `Item`. */
export function item(l: Lowering, node: Expression, demand: Demand): ir.Expression {
  const steps: ir.Expression[] = [];
  const place = placeOf(l, node, demand, steps);
  return ir.sequence([...steps, itemIn(place, demand)]);
}

/** The same for an operator that needs a cell only for what a cell can hold: a `pos`, or a buffer. */
export function storedItem(l: Lowering, node: Expression): ir.Expression {
  const steps: ir.Expression[] = [];
  const place = placeOf(l, node, FETCH, steps);
  return ir.sequence([...steps, storedIn(place)]);
}

export function storedIn(place: Place): ir.Expression {
  if (place.kind === "Lexical") return { kind: "Stored", variable: place.variable };
  if (place.kind === "Constant") return place.value;
  if (place.kind !== "Element") return itemIn(place, FETCH);
  const { container, key, field } = place;
  return field ? ir.op("storedField", container, field) : ir.op("storedItem", container, key);
}

/** A place that can be read and written. */
export function writable(place: Place): ir.Place {
  const isLvalue = place.kind === "Lexical" || place.kind === "Cell" || place.kind === "Element";
  return isLvalue ? place : { kind: "Cell", cell: cellIn(place, ASSIGN) };
}

/** The same place with its parts worked out, so that it can be used more than once. */
export function settled<P extends ir.Place>(l: Lowering, place: P, steps: ir.Expression[]): P {
  if (place.kind === "Lexical") return place;
  if (place.kind === "Cell") return { ...place, cell: l.stable(place.cell, steps) };
  return { ...place, container: l.stable(place.container, steps), key: l.stable(place.key, steps) };
}

/** What an assignment writes to. */
export function target(l: Lowering, node: Expression, steps: ir.Expression[]): ir.Place {
  return writable(placeOf(l, node, ASSIGN, steps));
}

/** The place as its cell, which exists from now on and stays the same whatever becomes of its container. */
export function pinned(l: Lowering, place: ir.Place, steps: ir.Expression[]): ir.Place {
  return place.kind === "Lexical" ? place : { kind: "Cell", cell: l.stable(cellIn(place, ASSIGN), steps) };
}
