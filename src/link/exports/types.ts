// What is known of the values that cross to JavaScript.

export type Type =
  /** `this` is the invocant itself, and `instance` any object of the invocant's class. */
  | { kind: "any" | "string" | "number" | "boolean" | "null" | "function" | "this" | "instance" }
  | { kind: "literal"; value: string | number }
  | { kind: "object"; class: string }
  | { kind: "array" | "hash"; of: Type }
  | { kind: "record"; fields: { name: string; type: Type; optional?: boolean }[] }
  /** One without members has no values. */
  | { kind: "union"; members: Type[] }
  /** TypeScript from an annotation, around the Perl classes that it names. */
  | { kind: "written"; parts: (string | Type)[] };

export const ANY: Type = { kind: "any" };
export const STRING: Type = { kind: "string" };
export const NUMBER: Type = { kind: "number" };
export const BOOLEAN: Type = { kind: "boolean" };
export const NULL: Type = { kind: "null" };
export const FUNCTION: Type = { kind: "function" };
export const THIS: Type = { kind: "this" };
export const INSTANCE: Type = { kind: "instance" };
export const NEVER: Type = { kind: "union", members: [] };

export function membersOf(type: Type): Type[] {
  return type.kind === "union" ? type.members : [type];
}

export function union(...types: Type[]): Type {
  const all = types.flatMap(membersOf);
  if (all.some(({ kind }) => kind === "any")) return ANY;
  const members = [...new Map(all.map((type) => [JSON.stringify(type), type])).values()];
  return members.length === 1 ? members[0] : { kind: "union", members };
}

export function defined(type: Type): Type {
  return union(...membersOf(type).filter(({ kind }) => kind !== "null"));
}

/** Changes a type's parts, and then the type. */
export function transformed(type: Type, change: (part: Type) => Type): Type {
  const inner = (part: Type): Type => transformed(part, change);
  switch (type.kind) {
    case "array":
    case "hash":
      return change({ ...type, of: inner(type.of) });
    case "record":
      return change({ ...type, fields: type.fields.map((field) => ({ ...field, type: inner(field.type) })) });
    case "union":
      return union(...type.members.map(inner));
    case "written":
      return { ...type, parts: type.parts.map((part) => (typeof part === "string" ? part : inner(part))) };
    default:
      return change(type);
  }
}

/** What an expression or a sub gives. */
export interface Outcome {
  /** In scalar context. */
  scalar: Type;
  /** Each item in list context. */
  item: Type;
  /** It may be a list of several, which scalar context turns into their count, or into something else. */
  list?: "counted" | "other";
}

export function single(type: Type): Outcome {
  return { scalar: type, item: type };
}

export function counted(item: Type): Outcome {
  return { scalar: NUMBER, item, list: "counted" };
}

/** What an async sub gives. A list comes as an array or not, by its length. */
export function promised({ scalar, list }: Outcome): Outcome {
  return single({ kind: "written", parts: ["Promise<", list ? ANY : scalar, ">"] });
}

export const UNKNOWN: Outcome = single(ANY);
export const NOTHING: Outcome = { scalar: NULL, item: NEVER };

export function either(outcomes: Outcome[]): Outcome {
  const lists = outcomes.flatMap(({ list }) => list ?? []);
  return {
    scalar: union(...outcomes.map(({ scalar }) => scalar)),
    item: union(...outcomes.map(({ item }) => item)),
    list: lists.includes("other") ? "other" : lists[0],
  };
}
