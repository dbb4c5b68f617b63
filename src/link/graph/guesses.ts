// The modules that a program may load by names that it computes, as far as its strings give them away.

import { moduleFile, moduleName } from "../../../runtime/program/module-files.ts";
import { STANDARD_FOLDER, standardModules } from "../../../runtime/program/standard-modules.ts";
import { charactersOf } from "../../../runtime/values/text.ts";
import { forEachChildOrLiteral, type Node } from "../../analyze/walk.ts";
import type { Expression } from "../../ast/index.ts";
import { type PerlFile, sitesOf } from "./perl-file.ts";

/** Functions and methods whose job is to load the class that they are given. */
const LOADER =
  /(?:^|::)_?(?:(?:try_|maybe_)?(?:load|require|use)_(?:\w+_)?(?:module|class|package|plugin)\w*|ensure_class_loaded|extends|with|apply_roles?_to_\w+)$|^Module::Load::/;
/** These take every module under a namespace. */
const FINDER = /^Module::(?:Pluggable|Find)\b/;
/** Operations that only ask about a class. */
const ASKS = /(?:^|::)(?:isa|can|DOES|does|bless|print|printf|die|warn|croak|carp|confess)$/;

const CLASS = /(?<![\w:$@%&*])[A-Z]\w*(?:::\w+)+(?![\w:(])/g;
const PREFIX = /(?:^|\s)([A-Z]\w*(?:(?:::|\/)\w+)*(?:::|\/)\w*)$/;

interface Clues {
  /** As in `"require Foo"`. */
  loaded: Set<string>;
  /** Strings that are all one name, and names within longer ones. */
  whole: Set<string>;
  within: Set<string>;
  /** What a computed name starts with, as in `"Foo::Plugin::$name"`. */
  prefixes: Set<string>;
  /** It loads a name that it computes or is given. */
  loads: boolean;
  findsPlugins: boolean;
}

/** The modules that a text loads, if it is Perl. Prose such as "use Foo instead" is told by what follows the name. */
function loadedIn(text: string): string[] {
  const statements =
    /(?:^|[;{}(]|\b(?:and|or|if|unless))\s*(?:use|no|require)\s+([A-Za-z]\w*(?:::\w+)*)(?![\w:]|\s+(?!q[qw]?\b|and\b|or\b|if\b|unless\b|v\d)[a-z]+\b(?!\s*=>))/gm;
  return Array.from(text.matchAll(statements), ([, name]) => name);
}

function partsOf(node: Expression): Expression[] {
  if (node.kind === "Binary" && node.operator === ".") return [...partsOf(node.left), ...partsOf(node.right)];
  return node.kind === "Interpolation" ? node.parts.flatMap(partsOf) : [node];
}

function calledName(node: Node): string {
  if (node.kind === "Call") return node.callee.kind === "Variable" ? node.callee.name : "";
  if (node.kind === "MethodCall") return typeof node.method === "string" ? node.method : "";
  return node.kind === "Builtin" ? node.name : "";
}

function isText(node: Node): node is Expression {
  return node.kind === "String" || node.kind === "Interpolation" || (node.kind === "Binary" && node.operator === ".");
}

/** A name that is dereferenced is that of a symbol, and one that is compared, looked up, asked about or called on is not being loaded. */
function mayLoadText(parent: Node, text: Node): boolean {
  if (parent.kind === "MethodCall" && text === parent.invocant) return /^(?:require|use)$/.test(calledName(parent));
  if (parent.kind === "Require") return text.kind !== "String";
  return !/^(?:Dereference|Binary|Element)$/.test(parent.kind) && !ASKS.test(calledName(parent));
}

function noteString(text: string, { loaded, whole, within, prefixes }: Clues): void {
  for (const name of loadedIn(text)) loaded.add(name);
  if (/^[A-Z][\w:/]*(?:\.p[ml])?$/.test(text)) (text.endsWith("::") ? prefixes : whole).add(text);
  else if (text.includes("::")) for (const [name] of text.matchAll(CLASS)) within.add(name);
}

/** Constant text that something computed follows. */
function noteBeginning(text: string, clues: Clues): void {
  const end = text.slice(-200);
  const [, prefix] = PREFIX.exec(end) ?? [];
  if (prefix) clues.prefixes.add(prefix);
  clues.loads ||= /\b(?:use|require)\s+[\w:]*$/.test(end);
  noteString(text.slice(0, -200) + end.replace(/[\w:]+$/, ""), clues);
}

function noteNode(node: Node, clues: Clues): void {
  clues.loads ||= LOADER.test(calledName(node));
  if (node.kind === "Use" && FINDER.test(node.module ?? "")) {
    clues.findsPlugins = true;
    clues.prefixes.add(`${node.pragmas.package}::Plugin::`);
  }
  if (!isText(node)) {
    forEachChildOrLiteral(node, (child) => {
      if (!isText(child) || mayLoadText(node, child)) noteNode(child, clues);
      else for (const part of partsOf(child)) if (part.kind !== "String") noteNode(part, clues);
    });
    return;
  }
  let text = "";
  for (const part of partsOf(node)) {
    if (part.kind !== "String") {
      noteBeginning(text, clues);
      noteNode(part, clues);
    }
    text = part.kind === "String" ? text + part.value : "";
  }
  noteString(text, clues);
}

function cluesIn(file: PerlFile): Clues {
  const [loaded, whole, within, prefixes] = [0, 1, 2, 3].map(() => new Set<string>());
  const loads = sitesOf(file).some(({ kind }) => kind === "load");
  const clues = { loaded, whole, within, prefixes, loads, findsPlugins: false };
  const { data, body } = file.unit;
  // What follows `__END__` is data only to a program that reads it, and otherwise its manual.
  if (data && (data.marker === "__DATA__" || /<(?:main::)?DATA>/.test(file.source))) noteString(data.text, clues);
  noteNode(body, clues);
  return clues;
}

/** Small, and wanted by much code that is put together as a program runs. */
const PRAGMAS = ["strict", "warnings", "feature", "utf8"];

export interface Guessing {
  /** The user's own code may hand any name to a library. */
  isOwn: boolean;
  /** Size matters little, so a module that loads by computed names brings all of its family. */
  generous: boolean;
  /** Whether the program has this file. */
  has(name: string): boolean;
}

/** The outermost module that a file's name lies under, as Log::Log4perl for Log/Log4perl/Config.pm. */
export function familyOf(name: string, has: Guessing["has"]): string {
  const words = moduleName(name).split("::");
  const outer = words.map((_word, index) => words.slice(0, index + 1).join("::"));
  return outer.find((module) => has(moduleFile(module))) ?? outer[Math.min(1, words.length - 1)];
}

/** As `--include` takes them. Many are of no file. */
export function guessedNames(file: PerlFile, { isOwn, generous, has }: Guessing): string[] {
  const { loaded, whole, within, prefixes, loads, findsPlugins } = cluesIn(file);
  const evaluates = sitesOf(file).some(({ kind, text }) => kind === "eval" && text === undefined);
  const isOurs = file.path.startsWith(STANDARD_FOLDER);
  const family = familyOf(file.name, has);
  const isKin = (name: string): boolean => name.replaceAll("/", "::").startsWith(`${family}::`);
  const mayLoad = (name: string): boolean => isOwn || isKin(name) || (loads && !isOurs && /::|\//.test(name));
  const isStandard = (name: string): boolean => standardModules.has(moduleFile(name)) || standardModules.has(name);
  const names = [
    ...(evaluates ? PRAGMAS : []),
    ...sitesOf(file).flatMap(({ text }) => loadedIn(charactersOf(text ?? ""))),
    ...[...loaded].filter((name) => evaluates || mayLoad(name)),
    ...[...whole].filter((name) => mayLoad(name) || (loads && /^[A-Z]\w/.test(name) && isStandard(name))),
    ...(isOwn ? within : []),
  ];
  const namespaces = [
    ...[...prefixes].filter((prefix) => isOwn || isKin(prefix) || (loads && prefix.includes("::"))),
    ...(findsPlugins || (loads && isOwn) ? [...whole].filter((name) => name.includes("::")) : []).map(
      (name) => `${name}::`,
    ),
    ...(generous && loads && !isOurs && /^[\w:]+$/.test(family) && file.name.endsWith(".pm") ? [`${family}::`] : []),
  ];
  return [...names, ...namespaces.map((prefix) => `${prefix}*`)];
}
