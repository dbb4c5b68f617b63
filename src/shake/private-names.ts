// Where values cannot be followed, a property can still be renamed if the bundle's own code both makes and reads it, by its
// name alone. Code that is compiled as the program runs knows one only if the compiler spells it in a string.

import { type AnyNode, type ObjectExpression, parse } from "acorn";
import { originsOf } from "./origins.ts";
import { keyName, nodesOf, Scopes } from "./scopes.ts";

/** The properties that only the bundle's own code uses, and only by writing their names after a dot or as bare keys. */
export interface Naming {
  privateNames: string[];
  /** The other properties that it has. */
  publicNames: string[];
}

/** JavaScript's own that no prototype lists: of results, of options, and of what the hosts differ in. */
const UNLISTED =
  `value done writable enumerable configurable get set index input groups indices raw cause stack errors then
  next return throw toJSON fatal stream ignoreBOM read written granularity segment containing isWordLike type log error warn now
  timeOrigin dispose asyncDispose captureStackTrace stackTraceLimit proxy revoke resolvedOptions format formatToParts timeZone
  timeZoneName hourCycle era year month day weekday hour minute second source subtle`.split(/\s+/);

const BUILT_IN = [
  ...[
    Object,
    Function,
    Array,
    String,
    Number,
    BigInt,
    Symbol,
    RegExp,
    Date,
    Error,
    Promise,
    Math,
    JSON,
    Reflect,
    Atomics,
  ],
  ...[Map, Set, WeakRef, FinalizationRegistry, ArrayBuffer, DataView, Uint8Array, Object.getPrototypeOf(Uint8Array)],
  ...[TextEncoder, TextDecoder, Intl, Intl.Collator, URL, Object.getPrototypeOf(crypto)],
];

const REFLECTING = /^(?:Object\.(?:keys|entries|hasOwn|getOwn\w+|defineProperties)|Reflect\.\w+|JSON\.stringify)$/;

function hostNames(): string[] {
  return [...UNLISTED, ...BUILT_IN.flatMap((one) => [one, one.prototype ?? {}].flatMap(Object.getOwnPropertyNames))];
}

function keysOf({ properties }: ObjectExpression | (AnyNode & { type: "ObjectPattern" })): string[] {
  return properties.flatMap((one) => (one.type === "Property" && keyName(one)) || []);
}

function pathOf(node: AnyNode): string {
  if (node.type === "Identifier") return node.name;
  return node.type === "MemberExpression" && !node.computed ? `${pathOf(node.object)}.${pathOf(node.property)}` : "";
}

/** The expressions whose keys a node uses as strings. */
function reflectedBy(node: AnyNode): AnyNode[] {
  if (node.type === "MemberExpression") return node.computed && node.property.type !== "Literal" ? [node.object] : [];
  if (node.type === "BinaryExpression")
    return node.operator === "in" && node.left.type !== "Literal" ? [node.right] : [];
  if (node.type === "ForInStatement") return [node.right];
  return node.type === "CallExpression" && REFLECTING.test(pathOf(node.callee)) ? node.arguments.slice(0, 1) : [];
}

function splitBy(node: AnyNode): AnyNode[] {
  return node.type === "MemberExpression" && keyName(node) === "split" ? [node.object] : [];
}

function textIn(node: AnyNode): string {
  if (node.type === "TemplateLiteral") return node.quasis.map(({ value }) => value.cooked).join(" ");
  return node.type === "Literal" ? (node.regex?.pattern ?? `${node.value}`) : "";
}

/** A string itself, the keys of JSON, and the names of a pattern's groups. */
function spelledBy(node: AnyNode): string[] {
  const text = textIn(node);
  return text ? [text.trim(), ...(text.match(/(?<=")[\w$]+(?=":)|(?<=\(\?<)\w+/g) ?? [])] : [];
}

/** The name that a class gives one of its members, or that an assignment gives to `this`. */
function memberMadeBy(node: AnyNode): string | undefined {
  if (node.type === "MethodDefinition" || node.type === "PropertyDefinition") return keyName(node);
  if (node.type !== "AssignmentExpression" || node.left.type !== "MemberExpression") return undefined;
  return node.left.object.type === "ThisExpression" ? keyName(node.left) : undefined;
}

/** What other code may read of an error. */
function fieldsOfErrors(node: AnyNode): string[] {
  const isError = "superClass" in node && node.superClass?.type === "Identifier" && /Error$/.test(node.superClass.name);
  return isError ? nodesOf(node).flatMap((inner) => memberMadeBy(inner) ?? []) : [];
}

/** With `sharesRecords`, other code gives and is given plain objects, and only the members of classes are private. */
export function namingOf(code: string, sharesRecords: boolean): Naming {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const nodes = nodesOf(program);
  const scopes = new Scopes(program);
  const [made, read, kept] = [new Set<string | undefined>(), new Set<string | undefined>(), new Set(hostNames())];
  const keep = (names: string[]): unknown => names.map((name) => kept.add(name));
  for (const node of nodes) {
    made.add(memberMadeBy(node));
    keep([...spelledBy(node), ...fieldsOfErrors(node)]);
    if (node.type === "ObjectPattern") for (const name of keysOf(node)) read.add(name);
    if (node.type !== "MemberExpression") continue;
    read.add(keyName(node));
    if (node.object.type === "Identifier" && !scopes.variables.has(node.object)) keep([keyName(node) ?? ""]);
  }
  const literals = nodes.filter((node) => node.type === "ObjectExpression");
  // A key that nothing reads by name is data, and so are those beside it.
  for (const keys of literals.map(keysOf))
    for (const name of keys) (sharesRecords || !keys.every((key) => read.has(key)) ? kept : made).add(name);
  for (const table of originsOf(nodes.flatMap(reflectedBy), nodes, scopes))
    if (table.type === "ObjectExpression") keep(keysOf(table));
  for (const list of originsOf(nodes.flatMap(splitBy), nodes, scopes)) keep(textIn(list).split(/[^\w$]+/));
  const isPrivate = (name: string): boolean => made.has(name) && !kept.has(name);
  const names = [...new Set([...made, ...read, ...literals.flatMap(keysOf)])].filter(
    (name): name is string => name !== undefined && name[0] !== "#",
  );
  return { privateNames: names.filter(isPrivate), publicNames: [...kept, ...names.filter((name) => !isPrivate(name))] };
}
