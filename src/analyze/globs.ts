import { splitName } from "../../runtime/symbols/stash.ts";
import { isNamed, makesReference, unwrap } from "../ast/forms.ts";
import type { Assignment, Binding, Expression, Foreach, Subroutine } from "../ast/index.ts";
import { flatten } from "./arity.ts";
import type { Node } from "./walk.ts";

/** Stands for the name of a sub that is installed under one which the tree does not show. */
const ANY_NAME = "";

function withoutLocal(target: Expression): Expression {
  return target.kind === "Local" ? target.target : target;
}

/** The parts of a string that is put together. */
export function partsOf(expression: Expression): Expression[] {
  const node = unwrap(expression);
  if (node.kind === "Binary" && node.operator === ".") return [node.left, node.right].flatMap(partsOf);
  return node.kind === "Interpolation" ? node.parts : [node];
}

/** What a program does with globs, other than use them as handles. */
export class Globs {
  /** By qualified name. Any of their variables and subs may be reached by another name, or replaced. */
  readonly mentioned = new Set<string>();
  /** The subs of `*name = sub {...}`, each with the names that it may get, without their packages. */
  readonly installed = new Map<Subroutine, string[]>();
  /** A glob may be assigned a string, and so share the variables of any other. */
  takesNames = false;
  /** A glob is assigned to other than just after `local`, which changes those that it shares with too. */
  changesShared = false;
  /** The variables of loops over constant strings. */
  private readonly choices = new Map<Binding, string[]>();

  /** The glob and the sub of `*name = sub {...}`. */
  static installation(node: Node): [glob: Expression & { sigil: "*" }, sub: Subroutine] | undefined {
    if (node.kind !== "Assignment") return undefined;
    const [target, value] = [withoutLocal(node.target), unwrap(node.value)];
    return isNamed(target, "*") && value.kind === "AnonymousSub" ? [target, value.sub] : undefined;
  }

  noteLoop({ variables: [{ binding }], list }: Foreach): void {
    const words = flatten([list]).map((item) => (item.kind === "String" ? item.value : undefined));
    if (binding && words.every((word) => word !== undefined)) this.choices.set(binding, words);
  }

  noteAssignment({ target, value }: Assignment): void {
    if (!flatten([withoutLocal(target)]).some((item) => isNamed(withoutLocal(item), "*"))) return;
    const isSlots = (item: Expression): boolean => isNamed(item, "*") || makesReference(item);
    this.takesNames ||= !flatten([value]).every(isSlots);
    this.changesShared ||= target.kind !== "Local" || target.target.kind !== "List";
  }

  /** Gives the names that the sub may get. */
  install(glob: Expression, sub: Subroutine): string[] {
    const names =
      glob.kind === "Dereference" ? this.endings(partsOf(glob.reference)) : ["name" in glob ? glob.name : ""];
    this.installed.set(sub, names?.map((name) => name.replace(/.*(?:::|')/s, "")) ?? [ANY_NAME]);
    this.changesShared = true;
    return names ?? [];
  }

  /** What a string can end in, back to its last `::` at least. */
  private endings(parts: Expression[]): string[] | undefined {
    const last = parts.at(-1);
    if (!last || (last.kind === "String" && last.value.includes("::"))) return [last?.value ?? ""];
    const ends =
      last.kind === "String"
        ? [last.value]
        : last.kind === "Variable" && last.binding && this.choices.get(last.binding);
    return ends ? this.endings(parts.slice(0, -1))?.flatMap((start) => ends.map((end) => start + end)) : undefined;
  }

  get installsAnyName(): boolean {
    return [...this.installed.values()].some((names) => names.includes(ANY_NAME));
  }

  /** The subs that may be installed under a name, in whatever package. */
  installedAs(name: string): Subroutine[] {
    const [, last] = splitName(name);
    return [...this.installed].flatMap(([sub, names]) => (names.includes(last) || names.includes(ANY_NAME) ? sub : []));
  }

  /** Whether a name may come to stand for another sub than its own. */
  redefines(name: string): boolean {
    return this.mentioned.has(name) || this.installedAs(name).length > 0;
  }
}
