/** What perl calls each operation in its messages. */

import { isListTarget, isNamed, unwrap } from "../../ast/forms.ts";
import type { Expression, Variable } from "../../ast/index.ts";
import { displayName } from "../text/names.ts";

const OPERATORS: Record<string, string> = {
  "+": "addition (+)",
  "-": "subtraction (-)",
  "*": "multiplication (*)",
  "/": "division (/)",
  "%": "modulus (%)",
  "**": "exponentiation (**)",
  x: "repeat (x)",
  ".": "concatenation (.) or string",
  "<<": "left bitshift (<<)",
  ">>": "right bitshift (>>)",
  "&": "bitwise and (&)",
  "|": "bitwise or (|)",
  "^": "bitwise xor (^)",
  "&.": "string bitwise and (&.)",
  "|.": "string bitwise or (|.)",
  "^.": "string bitwise xor (^.)",
  "==": "numeric eq (==)",
  "!=": "numeric ne (!=)",
  "<": "numeric lt (<)",
  ">": "numeric gt (>)",
  "<=": "numeric le (<=)",
  ">=": "numeric ge (>=)",
  "<=>": "numeric comparison (<=>)",
  cmp: "string comparison (cmp)",
  "~~": "smart match",
  isa: "derived class test (isa)",
  xor: "logical xor",
  "&&": "logical and (&&)",
  "||": "logical or (||)",
  "//": "defined or (//)",
  "&&=": "logical and assignment (&&=)",
  "||=": "logical or assignment (||=)",
  "//=": "defined or assignment (//=)",
};

const BUILTINS: Record<string, string> = {
  defined: "defined operator",
  do: 'do "file"',
  join: "join or string",
  pos: "match position",
  prototype: "subroutine prototype",
  readline: "<HANDLE>",
  readpipe: "quoted execution (``, qx)",
  ref: "reference-type operator",
  reset: "symbol reset",
  undef: "undef operator",
};

const UNARY = { "!": "not", "-": "negation (-)", "~": "1's complement (~)", "~.": "string 1's complement (~)" };
const DEREFERENCES = {
  $: "scalar dereference",
  "@": "array dereference",
  "%": "hash dereference",
  "&": "subroutine dereference",
  "*": "ref-to-glob cast",
};
const LEXICALS = {
  $: "private variable",
  "@": "private array",
  "%": "private hash",
  "&": "private subroutine",
  "*": "",
};

const KINDS: Partial<Record<Expression["kind"], string>> = {
  Number: "constant item",
  String: "constant item",
  Version: "constant item",
  ListSlice: "list slice",
  LastIndex: "array length",
  ComparisonChain: "logical and (&&)",
  Conditional: "conditional expression",
  Range: "range (or flop)",
  AnonymousArray: "anonymous array ([])",
  AnonymousHash: "anonymous hash ({})",
  AnonymousSub: "single ref constructor",
  MethodCall: "subroutine entry",
  Sort: "sort",
  Match: "pattern match (m//)",
  Substitution: "substitution (s///)",
  QuoteRegex: "pattern quote (qr//)",
  Transliteration: "transliteration (tr///)",
  Do: "do block",
  EvalBlock: "eval {block} exit",
  EvalString: 'eval "string"',
  Require: "require",
  Return: "return",
  Goto: "goto",
};

/** An assignment operator goes by the name of its plain form. */
export function describeOperator(operator: string): string {
  if (operator === "^^=") return "logical xor";
  return OPERATORS[operator] ?? OPERATORS[operator.slice(0, -1)] ?? `string ${operator}`;
}

export function describeBuiltin(name: string): string {
  return BUILTINS[name] ?? name;
}

export function describeAssignment(target: Expression): string {
  return countsAsList(target) ? "list assignment" : "scalar assignment";
}

/** Also for what cannot be assigned to. Perl overlooks parentheses around an operator that branches. */
function countsAsList(target: Expression): boolean {
  const inner = unwrap(target);
  if (inner.kind === "Do") return inner.body.statements.length > 1;
  if (inner.kind === "Conditional") return isListTarget(inner);
  return inner.kind !== "Logical" && inner.kind !== "Range" && target.kind !== "ListSlice" && isListTarget(target);
}

/** An argument that does not fit a prototype. */
export function describeArgument(node: Expression): string {
  return /^(?:Conditional|Logical|Range|Do)$/.test(unwrap(node).kind) ? "null operation" : describe(node);
}

export function describe(node: Expression): string {
  switch (node.kind) {
    case "Variable":
      return (node.binding ? LEXICALS : DEREFERENCES)[node.sigil];
    case "Dereference":
      return DEREFERENCES[node.sigil];
    case "Element":
      if (node.container.sigil === "*") return "glob elem";
      return node.container.sigil === "@" ? "array element" : "hash element";
    case "Slice":
      if (node.container.sigil === "@") return node.pairs ? "index/value array slice" : "array slice";
      return node.pairs ? "key/value hash slice" : "hash slice";
    case "Interpolation":
      return node.parts.length === 1 && node.parts[0].kind === "Builtin" ? describe(node.parts[0]) : "string";
    case "List":
      return node.items.length === 1 ? describe(node.items[0]) : node.items.length === 0 ? "stub" : "list";
    case "Declaration":
    case "Local":
      return describe(node.target);
    case "Assignment":
      return describeAssignment(node.target);
    case "CompoundAssignment":
      return describeOperator(`${node.operator}=`);
    case "Binary":
    case "Logical":
      return describeOperator(node.operator);
    case "Unary":
      return UNARY[node.operator];
    case "Increment":
      return `${node.prefix ? "pre" : "post"}${node.operator === "++" ? "in" : "de"}crement (${node.operator})`;
    case "Reference":
      return isListTarget(node.operand) && node.operand.kind === "List"
        ? "reference constructor"
        : "single ref constructor";
    case "Call":
      return node.constant ? "constant item" : "subroutine entry";
    case "Builtin":
      if (/^chom?p$/.test(node.name) && node.arguments.length === 1 && !isListTarget(node.arguments[0])) {
        return `scalar ${node.name}`;
      }
      if (/^(?:keys|values|each)$/.test(node.name) && isNamed(node.arguments[0] ?? node, "@"))
        return `${node.name} on array`;
      return describeBuiltin(node.name);
    case "FileTest":
      return `-${node.test}`;
    case "ListTransform":
      return `${node.name} iterator`;
    case "LoopJump":
      return node.jump;
    default:
      return KINDS[node.kind] ?? "expression";
  }
}

/** A variable as warnings name it: without `main::`. */
export function shortName({ sigil, name }: Variable): string {
  return sigil + displayName(name.replace(/^main::/, ""));
}

/** A literal as warnings show it. */
export function constantText(node: Expression): string | undefined {
  if (node.kind === "Unary" && node.operator === "-" && node.operand.kind === "Number") return `-${node.operand.value}`;
  return node.kind === "Number" ? `${node.value}` : node.kind === "String" ? shownInQuotes(node.value) : undefined;
}

const SHOWN_LENGTH = 32;

function shownInQuotes(value: string): string {
  const names: Record<string, string> = { "\n": "n", "\t": "t", "\r": "r", "\f": "f", '"': '"', "\\": "\\" };
  const shown = value.slice(0, SHOWN_LENGTH).replace(/[^ !#-[\]-~]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return `\\${names[character] ?? (code > 0xff ? `x{${code.toString(16)}}` : code.toString(8))}`;
  });
  return `"${shown}"${value.length > SHOWN_LENGTH ? "..." : ""}`;
}

/** A subscript as warnings show it: `[1]`, or `{...}` if it is no literal. */
export function subscriptText({ sigil }: Variable, key: Expression): string {
  const text = constantText(key) ?? "...";
  return sigil === "@" ? `[${text}]` : `{${text}}`;
}
