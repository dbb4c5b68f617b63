import { toInteger } from "../../values/convert.ts";
import { characterOffset, unitOffset } from "../../values/offsets.ts";
import { EDGE_LENGTH } from "../../values/pieces.ts";
import { valueIn } from "../../values/scalar.ts";
import { charactersOf } from "../../values/text.ts";
import type { Item, Value } from "../../values/value.ts";
import { pendingNames, warnUndefined } from "../../values/warnings.ts";
import { longBufferIn } from "./buffer.ts";
import { operandText } from "./operands.ts";

function search(operation: "index" | "rindex", subject: Value, sought: Value, position: Value): number {
  // The last operand is looked at first.
  if (position === undefined) warnUndefined(operation, pendingNames().names.pop() ?? "");
  const start = toInteger(position ?? 0, operation);
  const text = operandText(subject, operation);
  const part = charactersOf(operandText(sought, operation));
  const characters = charactersOf(text);
  if (operation === "rindex" && start < 0 && part !== "") return -1;
  const unit = unitOffset(text, Math.max(start, 0));
  return characterOffset(
    text,
    operation === "index" ? characters.indexOf(part, unit) : characters.lastIndexOf(part, unit),
  );
}

export function index(subject: Value, sought: Value, ...rest: [position?: Value]): number {
  const position = rest.length > 0 ? rest[0] : 0;
  return typeof subject === "string" && typeof sought === "string" && typeof position === "number"
    ? subject.indexOf(sought, position)
    : search("index", subject, sought, position);
}

export function rindex(subject: Value, sought: Value, ...rest: [position?: Value]): number {
  if (typeof subject === "string" && typeof sought === "string" && rest.length === 0)
    return subject.lastIndexOf(sought);
  return search("rindex", subject, sought, rest.length > 0 ? rest[0] : Infinity);
}

/** `index` in a string that a loop appends to. It looks at ever longer parts, so as not to copy the whole. */
export function indexIn(subject: Item, sought: Value, ...rest: [position?: Value]): number {
  const position = rest.length > 0 ? rest[0] : 0;
  const buffer = longBufferIn(subject);
  if (buffer === undefined || typeof sought !== "string" || typeof position !== "number")
    return index(valueIn(subject), sought, position);
  const { length } = buffer;
  const from = Math.min(Math.max(Math.trunc(position) || 0, 0), length);
  for (let size = EDGE_LENGTH; ; size *= 8) {
    const found = buffer.find(sought, from, Math.min(from + size, length));
    if (found >= 0 || from + size >= length) return found;
  }
}

/** The same for `rindex`. */
export function rindexIn(subject: Item, sought: Value, ...rest: [position?: Value]): number {
  const buffer = longBufferIn(subject);
  if (buffer === undefined || typeof sought !== "string" || rest.length > 0)
    return rindex(valueIn(subject), sought, ...rest);
  const { length } = buffer;
  for (let size = EDGE_LENGTH; ; size *= 8) {
    const from = Math.max(length - size, 0);
    const found = buffer.slice(from, length).lastIndexOf(sought);
    if (found >= 0 || from === 0) return found < 0 ? -1 : from + found;
  }
}
