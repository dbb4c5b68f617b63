// The names of subs that a program may put together as it runs, as far as its strings show them.

import type { Node } from "../../analyze/walk.ts";
import { allNodes } from "../compile-time/nodes.ts";
import type { PerlFile } from "./perl-file.ts";
import { bareName } from "./reachability.ts";

/** With less constant text than this, as in `"_$name"`, a string is taken to name only subs of its own file. */
const SHORTEST_AFFIX = 3;

export function wordsOf(text: string): string[] {
  return text.match(/[A-Za-z_]\w*/g) ?? [];
}

/** Whether the file may call a method by a name that comes from outside. */
export function computesCalls({ unit }: PerlFile): boolean {
  return allNodes(unit.body).some(
    (node) =>
      node.kind === "MethodCall" &&
      (typeof node.method !== "string" || (node.method === "can" && node.arguments[0]?.kind !== "String")),
  );
}

/** The pieces of a string that is put together, in order. */
function piecesOf(node: Node): Node[] {
  if (node.kind === "Binary" && node.operator === ".") return [node.left, node.right].flatMap(piecesOf);
  return node.kind === "Interpolation" ? node.parts : [node];
}

export class ComputedNames {
  /** By the source of each: a test for a name, and the only file that it holds for. */
  private readonly patterns = new Map<string, [RegExp, file?: string]>();

  constructor(private readonly isOwn: (file: PerlFile) => boolean) {}

  /** Takes note of a name with a constant part, as `"_parse_$type"` is. Gives the words of a string that may be a list of names. */
  note(node: Node, file: PerlFile): string[] {
    const texts = piecesOf(node).map((piece) => (piece.kind === "String" ? piece.value : "%s"));
    const name = bareName(texts.join("")).replace(/^&/, "");
    const constant = name.replace(/%[sd]/g, "");
    if (constant !== name && /^\w+$/.test(constant)) {
      const pattern = new RegExp(`^${name.replace(/(?:%[sd])+/g, ".*")}$`);
      const path = constant.length < SHORTEST_AFFIX ? file.path : undefined;
      this.patterns.set(`${pattern}${path}`, [pattern, path]);
    }
    if (node.kind === "Builtin" && node.name === "split")
      return node.arguments.flatMap((operand) => (operand.kind === "String" ? wordsOf(operand.value) : []));
    return node.kind === "String" && (this.isOwn(file) || !/\s/.test(node.value)) ? wordsOf(node.value) : [];
  }

  /** `path` is the file that a sub of that name is in. */
  mayBe(name: string, path?: string): boolean {
    return [...this.patterns.values()].some(([pattern, only]) => (only ?? path) === path && pattern.test(name));
  }
}
