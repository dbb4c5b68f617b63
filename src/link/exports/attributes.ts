// The attributes of Moo, Moose and Mouse classes, as those have recorded them in the build's runtime.

import { callScalar } from "../../../runtime/symbols/calls.ts";
import { findGlob } from "../../../runtime/symbols/stash.ts";
import { ArrayValue } from "../../../runtime/values/array.ts";
import { isTrue, toCharacters } from "../../../runtime/values/convert.ts";
import { HashValue } from "../../../runtime/values/hash.ts";
import type { Value } from "../../../runtime/values/value.ts";
import { ANY, BOOLEAN, FUNCTION, NULL, NUMBER, STRING, type Type, union } from "./types.ts";

export interface Attribute {
  name: string;
  /** Its name in a call of the constructor. */
  argument: string | undefined;
  type: Type;
  /** It takes other values too, and turns them into its type. */
  coerces: boolean;
  required: boolean;
  /** It is required or has a default. */
  isSet: boolean;
  methods: Partial<Record<(typeof ROLES)[number], string>>;
}

const ROLES = ["reader", "accessor", "writer", "predicate", "clearer"] as const;
const METACLASSES = ["Class::MOP::get_metaclass_by_name", "Mouse::Util::get_metaclass_by_name"];

const SIMPLE_TYPES = new Map<string, Type>([
  ["Str", STRING],
  ["Num", NUMBER],
  ["LaxNum", NUMBER],
  ["StrictNum", NUMBER],
  ["Int", NUMBER],
  ["Bool", union(BOOLEAN, { kind: "literal", value: 0 }, { kind: "literal", value: 1 })],
  ["Undef", NULL],
  ["CodeRef", FUNCTION],
  ["ArrayRef", { kind: "array", of: ANY }],
  ["HashRef", { kind: "hash", of: ANY }],
]);

function at(value: Value, ...keys: string[]): Value {
  return keys.reduce((inner, key) => (inner instanceof HashValue ? inner.get(key) : undefined), value);
}

function textAt(value: Value, key: string): string | undefined {
  const found = at(value, key);
  return found === undefined ? undefined : toCharacters(found);
}

function itemsAt(value: Value, key: string): Value[] | undefined {
  const found = at(value, key);
  return found instanceof ArrayValue ? found.values() : undefined;
}

function dictionary(parameters: Value[]): Type {
  if (parameters.length % 2 === 1) return { kind: "hash", of: ANY };
  const fields = parameters.flatMap((key, index) => {
    const value = parameters[index + 1];
    const optional = textAt(at(value, "parent"), "name") === "Optional";
    return index % 2 === 0 ? { name: toCharacters(key), type: constrained(value), optional } : [];
  });
  return { kind: "record", fields };
}

/** A constraint of Type::Tiny, Moose or Mouse. One of the user's own has the type of the nearest standard one above it. */
function constrained(constraint: Value): Type {
  if (!(constraint instanceof HashValue)) return ANY;
  const simple = SIMPLE_TYPES.get(textAt(constraint, "name") ?? "");
  if (simple) return simple;
  const [home, values, choices] = [
    textAt(constraint, "class"),
    itemsAt(constraint, "values"),
    itemsAt(constraint, "type_constraints"),
  ];
  if (home !== undefined) return { kind: "object", class: home };
  if (values) return union(...values.map((value): Type => ({ kind: "literal", value: toCharacters(value) })));
  if (choices) return constraint.stash?.name.endsWith("Intersection") ? ANY : union(...choices.map(constrained));
  const parent = at(constraint, "parent");
  const parameters = itemsAt(constraint, "parameters") ?? [at(constraint, "type_parameter")];
  const last = (): Type => constrained(parameters.at(-1));
  switch (parameters[0] !== undefined && textAt(parent, "name")) {
    case "ArrayRef":
      return { kind: "array", of: last() };
    case "HashRef":
    case "Map":
      return { kind: "hash", of: last() };
    case "Maybe":
      return union(last(), NULL);
    case "Optional":
      return last();
    case "Dict":
      return dictionary(parameters);
    default:
      return constrained(parent);
  }
}

function attributeFrom(name: string, specification: HashValue): Attribute {
  const hasDefault = specification.has("default") || isTrue(specification.get("builder"));
  const isRequired = isTrue(specification.get("required"));
  const methods = ROLES.flatMap((role) =>
    typeof at(specification, role) === "object" ? [] : [[role, textAt(specification, role)]],
  );
  return {
    name,
    argument: specification.has("init_arg") ? textAt(specification, "init_arg") : name,
    type: constrained(specification.get("type_constraint") ?? specification.get("isa")),
    coerces: isTrue(specification.get("coerce")),
    required: isRequired && !hasDefault,
    isSet: isRequired || hasDefault,
    methods: Object.fromEntries(methods),
  };
}

function metaclassOf(name: string): Value {
  const finders = METACLASSES.flatMap((finder) => findGlob(finder)?.slots.code ?? []);
  return finders.map((finder) => callScalar(finder, [name])).find((meta) => meta instanceof HashValue);
}

function specificationsOf(name: string): HashValue | undefined {
  const maker = at(findGlob("Moo::MAKERS")?.slots.hash, name);
  const found = maker ? at(maker, "constructor", "attribute_specs") : at(metaclassOf(name), "attributes");
  return found instanceof HashValue ? found : undefined;
}

export function isRole(name: string): boolean {
  const isTiny = isTrue(at(findGlob("Role::Tiny::INFO")?.slots.hash, name, "is_role"));
  return isTiny || /::Meta::Role$/.test((metaclassOf(name) as HashValue | undefined)?.stash?.name ?? "");
}

/** Those of a class and its ancestors, which are given nearest first. */
export function attributesOf(lineage: string[]): Attribute[] {
  const attributes = new Map<string, Attribute>();
  for (const table of lineage.toReversed().map(specificationsOf)) {
    for (const name of table?.names().sort() ?? []) {
      const specification = table?.get(name);
      if (!(specification instanceof HashValue)) continue;
      attributes.set(name, attributeFrom(name, specification));
    }
  }
  return [...attributes.values()];
}
