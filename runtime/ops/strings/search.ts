import { toInteger } from "../../values/convert.ts";
import { characterOffset, unitOffset } from "../../values/offsets.ts";
import { charactersOf } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { pendingNames, warnUndefined } from "../../values/warnings.ts";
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
