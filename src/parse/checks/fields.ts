/** After `my Dog $spot`, a constant key in `$spot->{...}` must be one of those in `%Dog::FIELDS`. */

import { unwrap } from "../../ast/forms.ts";
import type { Expression, Named } from "../../ast/index.ts";
import type { Parser } from "../parser.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";

function constantKeys(keys: Expression): string[] {
  if (keys.kind === "List") return keys.items.flatMap(constantKeys);
  return keys.kind === "String" ? [keys.value] : [];
}

export function checkFields(parser: Parser, container: Named, keys: Expression): void {
  if (container.kind !== "Dereference" || container.sigil !== "%") return;
  const object = unwrap(container.reference);
  const kind = object.kind === "Variable" ? object.binding?.class : undefined;
  const fields = kind === undefined ? undefined : parser.compileTime.fieldsOf?.(kind);
  if (!fields || object.kind !== "Variable") return;
  for (const key of constantKeys(keys)) {
    if (!fields.includes(key)) fail(parser, errors.noSuchField(key, `$${object.name}`, kind as string));
  }
}
