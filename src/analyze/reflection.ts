import { unwrap } from "../ast/forms.ts";
import { isOrdinaryGlob } from "./arguments.ts";
import { isInert } from "./inert-modules.ts";
import type { Node } from "./walk.ts";

// The constructs and names with which a program does more than its tree shows.

const REFLECTIVE_BUILTINS = new Set(["dbmopen", "do", "reset", "tie"]);
/** Stashes, and the predefined subs that look at frames or at the insides of values. */
const REFLECTIVE_NAME = /::(?:import|AUTOLOAD)?$|^(?:warnings|CORE|Internals|mro|(?:maybe::)?next)::/;
/** Of the operators that overloading lets change an object in place. */
const MUTATOR = /(?:^|[^=!<>]|<<|>>)=$|^(?:\+\+|--)$/;

/** Whether the node, whatever is in it, can change what a name means, bring in code or look at frames. */
export function isReflective(node: Node): boolean {
  switch (node.kind) {
    case "Use":
      return node.module !== undefined && !isInert(node.module);
    case "Builtin":
      if (node.name === "undef") return node.arguments.some((operand) => /^[&*]$/.test(sigilOf(unwrap(operand))));
      return REFLECTIVE_BUILTINS.has(node.name);
    case "Variable":
      return (
        !node.binding &&
        (REFLECTIVE_NAME.test(node.name) || (node.sigil === "*" && !node.bareword && !isOrdinaryGlob(node)))
      );
    case "Dereference":
      return node.sigil === "*";
    case "MethodCall":
      return typeof node.method === "string" && /^(?:un)?import$|^(?!SUPER::).*::/.test(node.method);
    case "Subroutine":
      return node.attributes.length > 0 || node.inPattern === true || REFLECTIVE_NAME.test(node.name);
    case "Declaration":
      return node.attributes.length > 0;
    case "Assignment":
      return node.target.kind === "Reference";
    case "Foreach":
      return node.byReference;
    default:
      return node.kind === "EvalString" || node.kind === "Require" || node.kind === "Goto";
  }
}

/** Whether a part of the list of `use overload` may name such an operator. */
export function mayBeMutator(node: Node): boolean {
  if (node.kind === "String") return MUTATOR.test(node.value);
  return node.kind === "Call" || node.kind === "MethodCall" || /^[$@%]$/.test(sigilOf(node));
}

function sigilOf(node: Node): string {
  return "sigil" in node ? node.sigil : "";
}

/** Whether a string could name a stash, `@_`, a class's overloading, or something else that is reflective. */
export function spellsReflection(text: string): boolean {
  return /(?:^|::)(?:_|AUTOLOAD|\(\()$/.test(text) || REFLECTIVE_NAME.test(text);
}

/** Whether a sub of this name, which may lack its package, would be called where the tree shows no call. */
export function isReflectiveSub(name: string): boolean {
  return REFLECTIVE_NAME.test(name) || !/(?:^|::)(?!AUTOLOAD$|import$)\w+$/.test(name);
}
