import { HINT_STRICT_REFS } from "../../runtime/values/site.ts";
import { isArguments } from "../analyze/arguments.ts";
import { flatten, isSingle } from "../analyze/arity.ts";
import { isAggregate, isNamed, unwrap } from "../ast/forms.ts";
import type { BuiltinCall, Expression } from "../ast/index.ts";
import { type Builtin, builtins, type Operand, operandsOf } from "../builtins/index.ts";
import { aliases, cell, item } from "./aliases.ts";
import * as b from "./builders.ts";
import { storedValue } from "./constructors.ts";
import { declare, isTopicGlob, localContainer, localGlob } from "./declarations.ts";
import type { Want } from "./destination.ts";
import { eachOfSlice, elementParts } from "./elements.ts";
import type { Emitter } from "./emitter.ts";
import { fromList, list, scalar } from "./expression.ts";
import { handleOperand, ioCall, newHandle } from "./io.ts";
import { farSwitchJump } from "./jumps.ts";
import { isRuntimeExport } from "./names.ts";
import { namedList, namedOperand } from "./operand-names.ts";
import { patternCall } from "./patterns.ts";
import { place } from "./places.ts";
import { stringCall } from "./strings.ts";
import { codeTarget, container, globFor, referenceIn } from "./variables.ts";

/** Functions that do not convert their operands, and so never warn that one is undefined. */
const TAKE_UNDEFINED = new Set(["ref", "splice", "length", "tie", "bless", "caller", "exit"]);
/** Those that warn of each undefined item of their list. */
const CONVERT_LIST = new Set("join sprintf die warn pack reverse open unlink chmod chown kill system exec".split(" "));

/** The array, hash, glob, sub or cell that an operand names. */
export function referent(e: Emitter, operand: Expression): b.JsExpression {
  const node = unwrap(operand);
  if (isAggregate(node)) return container(e, node, true);
  if (isNamed(node, "*")) return globFor(e, node);
  if (isNamed(node, "&")) return e.call("findCode", codeTarget(e, node));
  if (node.kind === "Declaration") return b.sequence([...declare(e, node), referent(e, node.target)]);
  if (node.kind === "Local" && isAggregate(node.target)) return localContainer(e, node.target);
  return node.kind === "Local" && isNamed(node.target, "*") ? localGlob(e, node.target) : cell(e, node);
}

/** The operand of `pos`. That of a glob is the glob's own, not its scalar's. */
export function positionHolder(e: Emitter, operand: Expression): b.JsExpression {
  const node = unwrap(operand);
  return isNamed(node, "*") ? e.call("lastingGlobCell", globFor(e, node)) : cell(e, node);
}

function operandFor(e: Emitter, node: BuiltinCall, kind: Operand, index: number): b.JsExpression {
  const operand = node.arguments[index];
  switch (kind) {
    case "value":
      return TAKE_UNDEFINED.has(node.name) && !(index === 1 && node.name === "bless")
        ? scalar(e, operand)
        : namedOperand(e, operand);
    case "alias":
      return isNamed(operand, "*") && node.name === "select" ? globFor(e, operand) : item(e, operand, "pass");
    case "cell":
      return cell(e, operand);
    case "referent":
      if (node.name === "pos") return positionHolder(e, operand);
      return isArguments(unwrap(operand)) ? e.call("owned", b.id("args")) : referent(e, operand);
    case "handle":
      return handleOperand(e, operand, node.name.endsWith("stat"));
    case "newHandle":
      return newHandle(e, operand);
    case "list":
      return (CONVERT_LIST.has(node.name) ? namedList : list)(e, node.arguments.slice(index));
    case "aliases":
      return aliases(e, node.arguments.slice(index), "alias");
  }
}

/** A call's operands as its declaration asks for them. A final list is passed even when empty, unless something before it is omitted. */
export function declaredOperands(e: Emitter, node: BuiltinCall, from = 0): b.JsExpression[] {
  const given = node.arguments.length;
  return operandsOf(builtins.get(node.name) as Builtin).flatMap((kind, index) => {
    const present = index < given || (index === given && (kind === "list" || kind === "aliases"));
    return index >= from && present ? [operandFor(e, node, kind, index)] : [];
  });
}

function declaredCall(e: Emitter, node: BuiltinCall, want: Want): b.JsExpression {
  const builtin = builtins.get(node.name);
  const name = builtin?.implementation ?? node.name;
  if (!builtin || !isRuntimeExport(name)) {
    e.needs.unsupported.add(node.name);
    return e.fail(`The ${node.name} function is not supported by pl2js`);
  }
  return e.call(name, ...(builtin.context ? [e.context(want)] : []), ...declaredOperands(e, node));
}

/** `substr`, `vec`, `pos` and `keys` as lvalues. */
export function lvalueBuiltin(e: Emitter, node: BuiltinCall): b.JsExpression | undefined {
  const name = `${node.name}Cell`;
  if (!/^(substr|vec|pos|keys)$/.test(node.name) || node.arguments.length > 3) return undefined;
  return e.call(
    name,
    (node.name === "keys" ? referent : node.name === "pos" ? positionHolder : cell)(e, node.arguments[0]),
    ...declaredOperands(e, node, 1),
  );
}

function deletion(e: Emitter, operand: Expression, want: Want): b.JsExpression {
  const local = operand.kind === "Local";
  const node = unwrap(local ? operand.target : operand);
  if (local) e.scope.localizes();
  if (node.kind === "Slice") return fromList(e, eachOfSlice(e, node, local ? "deleteLocal" : "deleteAt"), want, "last");
  if (node.kind !== "Element") return e.fail("delete argument is not a HASH or ARRAY element or slice");
  const { target, key } = elementParts(e, node, "delete");
  return local ? e.call("deleteLocal", target, key) : b.method(target, "delete", key);
}

function isPresent(value: b.JsExpression): b.JsExpression {
  return b.binary(value, "!==", b.undefinedValue());
}

function existence(e: Emitter, node: Expression): b.JsExpression {
  if (node.kind !== "Element") return isPresent(referent(e, node));
  const { target, key } = elementParts(e, node, "exists");
  return b.method(target, "has", key);
}

function definedness(e: Emitter, node: Expression): b.JsExpression {
  if (isNamed(node, "&")) {
    e.needs.everything ||= node.kind === "Dereference";
    return e.call("hasBody", referent(e, node));
  }
  if (node.kind === "Dereference" && (node.sigil === "*" || (node.sigil === "$" && !e.hasHint(HINT_STRICT_REFS)))) {
    return e.call("isDefinedThrough", referenceIn(e, node), b.literal(node.sigil));
  }
  return isPresent(scalar(e, node));
}

function undefinition(e: Emitter, node: Expression | undefined): b.JsExpression {
  if (!node) return b.undefinedValue();
  if (isTopicGlob(node)) return b.sequence([e.call("undefine", b.id("args")), e.call("undefine", referent(e, node))]);
  if (node.kind !== "Element" && !isNamed(node, "$")) return e.call("undefine", referent(e, node));
  const { steps, set } = place(e, node, true);
  return b.sequence([...steps, set(b.undefinedValue())]);
}

/** Functions that look at the form of their operand, or that are a method of it. */
function structuralCall(e: Emitter, node: BuiltinCall, want: Want): b.JsExpression | undefined {
  const operand = node.arguments[0] && unwrap(node.arguments[0]);
  switch (node.name) {
    case "scalar":
      return scalar(e, { kind: "List", items: node.arguments, parenthesized: true, start: node.start });
    case "defined":
      return definedness(e, operand);
    case "exists":
      return existence(e, operand);
    case "delete":
      return deletion(e, operand, want);
    case "undef":
      return undefinition(e, operand);
    case "lock":
      return isNamed(operand, "&") ? e.call("codeReference", codeTarget(e, operand)) : undefined;
    case "wantarray":
      return e.call("wantarrayIn", e.context(e.returnTarget.destination.want));
    case "shift":
    case "pop":
      return b.method(referent(e, operand), node.name);
    case "push":
    case "unshift": {
      const items = flatten(node.arguments.slice(1));
      if (node.name === "push" && items.length === 1 && isSingle(items[0]))
        return b.method(referent(e, operand), "push", storedValue(e, items[0]));
      return b.method(referent(e, operand), node.name === "push" ? "append" : "unshift", list(e, items));
    }
    case "break":
    case "continue":
      return farSwitchJump(e, node.name);
    case "do":
      if (operand.kind === "String") e.needs.files.set(operand.value, e.site.pragmas.package);
      else e.needs.compiler ??= e.site;
      return want === "list" ? e.call("listOf", declaredCall(e, node, want)) : undefined;
    case "prototype":
      if (operand.kind !== "String" || !operand.value.startsWith("CORE::") || !builtins.has(operand.value.slice(6)))
        return undefined;
      return b.literal(builtins.get(operand.value.slice(6))?.prototype);
    default:
      return undefined;
  }
}

export function builtinCall(e: Emitter, node: BuiltinCall, want: Want): b.JsExpression {
  return (
    structuralCall(e, node, want) ??
    ioCall(e, node, want) ??
    patternCall(e, node, want) ??
    stringCall(e, node, want) ??
    declaredCall(e, node, want)
  );
}
