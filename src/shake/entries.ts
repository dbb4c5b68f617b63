// The entries of the runtime's tables that are wanted only by a program which names them.

import type { AnyNode, Program, Property } from "acorn";
import { originsOf } from "./origins.ts";
import { childrenOf, keyName, nodesOf, Scopes } from "./scopes.ts";

/** The name that each entry goes by, and what stands for it if nothing mentions that. */
export type Entries = Map<AnyNode, [name: string, text: string]>;

/** Stands between the same commas, and is no entry. */
const NOTHING = "...{}";

function isCallOf(node: AnyNode, name: RegExp): node is AnyNode & { type: "CallExpression" } {
  return node.type === "CallExpression" && node.callee.type === "Identifier" && name.test(node.callee.name);
}

function entriesOf(node: AnyNode): [name: string, Property][] {
  const properties = node.type === "ObjectExpression" ? node.properties : [];
  return properties.flatMap((one) => (one.type === "Property" && keyName(one) ? [[keyName(one) as string, one]] : []));
}

/** The objects whose values a node gets hold of without naming them. */
function openedBy(node: AnyNode): AnyNode[] {
  if (node.type === "MemberExpression") return node.computed ? [node.object] : [];
  const method = node.type === "CallExpression" && node.callee.type === "MemberExpression" && keyName(node.callee);
  return node.type === "CallExpression" && (method === "entries" || method === "values") ? node.arguments : [];
}

/** The bare names of subs in TypeScript that a program has no use for, unless the runtime names them. */
export interface UnwantedSubs {
  /** It could yet come by their names. They lose their functions, and `leaveOutNatives` makes them fatal. */
  unused?: string[];
  /** It has no way to. */
  unseen?: string[];
}

export function nativeSubs(program: Program, { unused = [], unseen = [] }: UnwantedSubs): Entries {
  const entries: Entries = new Map();
  if (unused.length + unseen.length === 0) return entries;
  const scopes = new Scopes(program);
  const nodes = program.body.flatMap((statement) =>
    statement.type === "FunctionDeclaration" && statement.id.name === "defineNatives" ? [] : nodesOf(statement),
  );
  const opened = new Set(originsOf(nodes.flatMap(openedBy), nodes, scopes));
  const given = nodes.flatMap((node) => (isCallOf(node, /^defineNatives$/) ? node.arguments.slice(1) : []));
  for (const table of originsOf(given, nodes, scopes))
    for (const [key, entry] of opened.has(table) ? [] : entriesOf(table)) {
      const name = key.replace(/\(.*/, "");
      if (unseen.includes(name)) entries.set(entry, [name, NOTHING]);
      else if (unused.includes(name)) entries.set(entry, [name, `${JSON.stringify(key)}:void 0`]);
    }
  return entries;
}

/** A template that puts a word together, such as `${kind}Through`, as a test for what it may give. */
function wordsMadeBy(node: AnyNode): RegExp[] {
  const pieces = node.type === "TemplateLiteral" ? node.quasis.map(({ value }) => value.raw) : [];
  return /^[A-Za-z]+$/.test(pieces.join("")) ? [new RegExp(`^${pieces.join(".*")}$`)] : [];
}

/** Whether two of the strings make the name, or one in upper case. */
function isMadeOf(name: string, strings: Set<unknown>): boolean {
  const isJoined = (_: string, at: number): boolean => strings.has(name.slice(0, at)) && strings.has(name.slice(at));
  return strings.has(name.toLowerCase()) || [...name].some(isJoined);
}

/** The variables that a node uses as values. */
function heldBy(node: AnyNode): string[] {
  const held = childrenOf(node).filter(
    (child) => !("callee" in node && child === node.callee) && !("id" in node && child === node.id),
  );
  return /^(?:Member|Arrow)/.test(node.type)
    ? []
    : held.flatMap((child) => (child.type === "Identifier" ? child.name : []));
}

/**
 * The operations that the compiler's code may call, in the table that esbuild makes of them. It finds one by its name, which it may put together, by
 * that of a built-in function, which is in lower case, or by the function itself.
 */
export function operations(program: Program): Entries {
  const table = program.body
    .map((statement) => (statement.type === "ExpressionStatement" ? statement.expression : statement))
    .flatMap((node) => (isCallOf(node, /^__export$/) ? [node.arguments] : []))
    .find(([namespace]) => namespace.type === "Identifier" && namespace.name === "operations_exports")?.[1];
  const entries: Entries = new Map();
  if (!table) return entries;
  const nodes = program.body.flatMap((statement) =>
    statement.start < table.start && table.end < statement.end ? [] : nodesOf(statement),
  );
  const [patterns, held] = [nodes.flatMap(wordsMadeBy), new Set(nodes.flatMap(heldBy))];
  const strings = new Set(nodes.map((node) => node.type === "Literal" && node.value));
  for (const [name, entry] of entriesOf(table)) {
    const getter = entry.value.type === "ArrowFunctionExpression" ? entry.value.body : entry.value;
    const isHeld = /^[a-z]/.test(name) && (getter.type !== "Identifier" || held.has(getter.name));
    if (/[A-Z]/.test(name) && !isHeld && !isMadeOf(name, strings) && !patterns.some((pattern) => pattern.test(name)))
      entries.set(entry, [name, NOTHING]);
  }
  return entries;
}
