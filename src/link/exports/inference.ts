// What a sub returns, as far as its text tells. Operators are taken at their usual meaning unless an operand is known to be
// an object, and a subclass is taken to return what its parent does.

import * as runtime from "../../../runtime/index.ts";
import { findMethod } from "../../../runtime/symbols/inheritance.ts";
import { contains } from "../../analyze/walk.ts";
import { COMPARISONS, isAggregate, unwrap } from "../../ast/forms.ts";
import type { Binding, Block, BuiltinCall, Call, Expression, MethodCall, Subroutine } from "../../ast/index.ts";
import { builtins } from "../../builtins/index.ts";
import { annotated } from "./comments.ts";
import type { Definition, Definitions, FieldDefinition, Origin } from "./definitions.ts";
import { parametersOf } from "./parameters.ts";
import type { Holder } from "./stores.ts";
import {
  ANY,
  BOOLEAN,
  counted,
  defined,
  either,
  FUNCTION,
  INSTANCE,
  membersOf,
  NEVER,
  NOTHING,
  NULL,
  NUMBER,
  type Outcome,
  promised,
  STRING,
  single,
  THIS,
  type Type,
  transformed,
  UNKNOWN,
  union,
} from "./types.ts";

const GIVING_STRINGS = /^(chr|crypt|fc|join|lc|lcfirst|pack|quotemeta|ref|sprintf|substr|uc|ucfirst)$/;
const GIVING_NUMBERS = /^(abs|atan2|cos|exp|int|length|log|sin|sqrt|time)$/;
const NEVER_RETURNING = /^(die|exit|\.\.\.|Carp::croak|Carp::confess)$/;
/** Beyond this, an expression or a chain of calls is not followed. */
const MOST_DEPTH = 200;

/** Where an expression stands. */
interface Scope {
  origin: Origin;
  /** Missing for the stores into a field. */
  sub?: Subroutine;
  package: string;
}

/** What is known of a class's methods apart from their text. */
export type KnownMethods = (home: string, method: string) => Outcome | undefined;

function isObject({ kind }: Type): boolean {
  return kind === "object" || kind === "this" || kind === "instance";
}

/** What a container holds may change once a variable refers to it. */
function loosened(type: Type): Type {
  return transformed(type, (part) =>
    part.kind === "array"
      ? { kind: "array", of: ANY }
      : part.kind === "record" || part.kind === "hash"
        ? { kind: "hash", of: ANY }
        : part,
  );
}

function typeOfValue(value: runtime.Value): Type {
  if (value === undefined) return NULL;
  if (typeof value !== "object")
    return typeof value === "string"
      ? STRING
      : typeof value === "boolean"
        ? BOOLEAN
        : typeof value === "number"
          ? NUMBER
          : ANY;
  if (!("type" in value)) return value.isNumber ? NUMBER : STRING;
  const { stash, type } = value as runtime.Code;
  if (stash) return { kind: "object", class: stash.name };
  return type === "CODE"
    ? FUNCTION
    : type === "ARRAY" || type === "HASH"
      ? { kind: type === "HASH" ? "hash" : "array", of: ANY }
      : ANY;
}

export class Inference {
  private readonly results = new Map<Subroutine, Outcome>();
  private readonly variables = new Map<Holder, Type>();
  /** The variables that are being worked out, each of which adds nothing to itself. */
  private readonly pending = new Set<Holder>();
  private depth = 0;

  constructor(
    private readonly definitions: Definitions,
    private readonly known: KnownMethods,
  ) {}

  ofCode(code: runtime.Code | undefined): Outcome {
    const { constant, name = "" } = code?.traits ?? {};
    if (constant) {
      const item = union(...constant.map(typeOfValue));
      return constant.length === 1 ? single(item) : constant.length === 0 ? NOTHING : counted(item);
    }
    if (NEVER_RETURNING.test(name)) return single(NEVER);
    const definition = code && this.definitions.of(code);
    return definition ? this.ofSub(definition) : UNKNOWN;
  }

  ofMethod(home: string, method: string): Outcome {
    const stash = runtime.findStash(home);
    if (method === "new") return single(INSTANCE);
    return this.known(home, method) ?? this.ofCode(stash && findMethod(stash, method));
  }

  /** A scalar field's type, or that of each item of an array. As in TypeScript, a parameter has the type of its default. */
  ofField({ home, part, holder, initializer, start, origin }: FieldDefinition): Type {
    const written = annotated(origin.commentBefore(start), "type");
    if (written) return written.type;
    if (part.sigil === "%" || (part.param !== undefined && !initializer) || part.writer) return ANY;
    const initial = initializer ? this.ofSub({ sub: initializer, origin }) : NOTHING;
    if (part.param !== undefined && initial.scalar.kind === "null") return ANY;
    return this.stored(holder, part.sigil, loosened(part.sigil === "@" ? initial.item : initial.scalar), {
      origin,
      package: home,
    });
  }

  private ofSub({ sub, origin }: Definition): Outcome {
    const known = this.results.get(sub);
    if (known) return known;
    const written = annotated(origin.commentBefore(sub.start), "returns");
    if (written && !written.isList) return single(written.type);
    // So a recursive call finds it.
    this.results.set(sub, UNKNOWN);
    const scope = { sub, origin, package: sub.pragmas.package };
    const outcomes = [this.ofBlock(sub.body as Block, scope)];
    contains(sub.body as Block, (node) => {
      if (node.kind === "Return") outcomes.push(node.value ? this.of(node.value, scope) : NOTHING);
      if (node.kind === "Goto") outcomes.push(UNKNOWN);
      return false;
    });
    const inferred = either(outcomes);
    const given: Outcome = written ? { ...inferred, item: written.type, list: inferred.list ?? "other" } : inferred;
    const outcome = sub.isAsync ? promised(given) : given;
    this.results.set(sub, outcome);
    return outcome;
  }

  /** The value of a block that runs to its end. */
  private ofBlock({ statements }: Block, scope: Scope): Outcome {
    const last = statements.at(-1);
    if (!last) return NOTHING;
    if (last.kind === "ExpressionStatement") return this.of(last.expression, scope);
    if (last.kind === "BareBlock") return this.ofBlock(last.body, scope);
    if (last.kind === "Try") return either([this.ofBlock(last.body, scope), this.ofBlock(last.handler, scope)]);
    if (last.kind !== "If") return UNKNOWN;
    const { branches, otherwise } = last;
    const untaken = otherwise
      ? this.ofBlock(otherwise, scope)
      : single(this.scalar(branches[branches.length - 1].test, scope));
    return either([...branches.map(({ body }) => this.ofBlock(body, scope)), untaken]);
  }

  private scalar(node: Expression, scope: Scope): Type {
    return this.of(node, scope).scalar;
  }

  private items(nodes: Expression[], scope: Scope): Type {
    return union(...nodes.map((node) => this.of(node, scope).item));
  }

  private of(node: Expression, scope: Scope): Outcome {
    if (this.depth > MOST_DEPTH) return UNKNOWN;
    this.depth++;
    const outcome = this.ofExpression(node, scope);
    this.depth--;
    return outcome;
  }

  private ofExpression(node: Expression, scope: Scope): Outcome {
    switch (node.kind) {
      case "Number":
        return single(typeof node.value === "number" ? NUMBER : ANY);
      case "String":
      case "Interpolation":
        return single(STRING);
      case "LastIndex":
      case "Increment":
        return single(NUMBER);
      case "ComparisonChain":
        return single(BOOLEAN);
      case "Unary":
        return single(node.operator === "!" ? BOOLEAN : this.ofOperator("-", [node.operand], scope));
      case "Binary":
        if (node.operator === "x" && node.left.kind === "List") return { ...UNKNOWN, list: "other" };
        return single(this.ofOperator(node.operator, [node.left, node.right], scope));
      case "CompoundAssignment":
        if (/^(&&|\|\||\/\/)$/.test(node.operator))
          return single(union(defined(this.scalar(node.target, scope)), this.scalar(node.value, scope)));
        return single(this.ofOperator(node.operator, [node.value], scope));
      case "Logical": {
        const left = this.scalar(node.left, scope);
        // A reference is true.
        const stopping =
          node.operator === "&&" ? union(...membersOf(left).filter((type) => !isObject(type))) : defined(left);
        return either([single(stopping), this.of(node.right, scope)]);
      }
      case "Conditional":
        return this.ofConditional(node, scope);
      case "Assignment":
        return isAggregate(node.target) || /^(List|Slice|Declaration)$/.test(node.target.kind)
          ? UNKNOWN
          : single(loosened(this.scalar(node.value, scope)));
      case "List":
        if (node.items.length < 2) return node.items[0] ? this.of(node.items[0], scope) : NOTHING;
        return {
          scalar: this.scalar(node.items[node.items.length - 1], scope),
          item: this.items(node.items, scope),
          list: "other",
        };
      case "Variable":
      case "Dereference": {
        const type =
          node.kind === "Variable" && node.binding && node.sigil !== "%" ? this.ofVariable(node.binding, scope) : ANY;
        return isAggregate(node) ? counted(type) : single(type);
      }
      case "Slice":
      case "Range":
      case "Sort":
        return { scalar: ANY, item: node.kind === "Sort" ? this.items(node.items, scope) : ANY, list: "other" };
      case "ListTransform":
        if (node.name === "grep") return counted(this.items(node.items, scope));
        if (node.name !== "map") return single(BOOLEAN);
        return counted((node.body.kind === "Block" ? this.ofBlock(node.body, scope) : this.of(node.body, scope)).item);
      case "Match": {
        const captures = node.pattern.parts.some(
          (part) => part.kind !== "String" || /\((?!\?[:=!]|\?<[=!])/.test(part.value),
        );
        if (node.pattern.flags.includes("g"))
          return { scalar: BOOLEAN, item: captures ? union(STRING, NULL) : STRING, list: "other" };
        return { scalar: BOOLEAN, item: captures ? ANY : NUMBER };
      }
      case "Substitution":
        return single(node.pattern.flags.includes("r") ? STRING : ANY);
      case "Transliteration":
        return single(node.flags.includes("r") ? STRING : NUMBER);
      case "AnonymousArray": {
        const of = this.items(node.items, scope);
        return single({ kind: "array", of: membersOf(of).length > 0 ? of : ANY });
      }
      case "AnonymousHash":
        return single(this.ofHash(node.items, scope));
      case "AnonymousSub":
        return single(FUNCTION);
      case "Reference": {
        const { operand } = node;
        const sigil = operand.kind === "Variable" || operand.kind === "Dereference" ? operand.sigil : undefined;
        if (sigil === "@" || sigil === "%")
          return single({ kind: sigil === "@" ? "array" : "hash", of: this.of(operand, scope).item });
        return single(sigil === "&" ? FUNCTION : ANY);
      }
      case "Do":
        return this.ofBlock(node.body, scope);
      case "EvalBlock":
        return either([
          this.ofBlock(node.body, scope),
          NOTHING,
          ...(contains(node.body, ({ kind }) => kind === "Return") ? [UNKNOWN] : []),
        ]);
      case "Builtin":
        return this.ofBuiltin(node, scope);
      case "Call":
        return this.ofCall(node, scope);
      case "MethodCall":
        return this.ofMethodCall(node, scope);
      case "Return":
      case "Goto":
        return single(NEVER);
      default:
        return UNKNOWN;
    }
  }

  private ofOperator(operator: string, operands: Expression[], scope: Scope): Type {
    if (COMPARISONS.has(operator) || operator === "xor" || operator === "isa") return BOOLEAN;
    if (operands.some((operand) => membersOf(this.scalar(operand, scope)).some(isObject))) return ANY;
    if (operator === "." || operator === "x") return STRING;
    return /^([-+*/%]|\*\*|<<|>>|<=>|cmp)$/.test(operator) ? NUMBER : ANY;
  }

  private ofConditional(node: Expression & { kind: "Conditional" }, scope: Scope): Outcome {
    const [test, first, second] = [unwrap(node.test), this.of(node.consequent, scope), this.of(node.alternate, scope)];
    if (test.kind !== "Builtin" || test.name !== "wantarray") return either([first, second]);
    return { scalar: second.scalar, item: first.item, list: first.list && "other" };
  }

  /** A record, if every key is a literal and every value is one item. */
  private ofHash(items: Expression[], scope: Scope): Type {
    const fields = new Map<string, Type>();
    for (let index = 0; index < items.length; index += 2) {
      const [key, value] = [items[index], items[index + 1] && this.of(items[index + 1], scope)];
      if (key.kind !== "String" || !value || value.list) return { kind: "hash", of: ANY };
      fields.set(key.value, value.scalar);
    }
    return fields.size > 0
      ? { kind: "record", fields: Array.from(fields, ([name, type]) => ({ name, type })) }
      : { kind: "hash", of: ANY };
  }

  private ofBuiltin({ name, arguments: operands }: BuiltinCall, scope: Scope): Outcome {
    if (NEVER_RETURNING.test(name)) return single(NEVER);
    if (GIVING_STRINGS.test(name)) return single(STRING);
    if (GIVING_NUMBERS.test(name)) return single(this.ofOperator("+", operands, scope));
    if (name === "undef") return single(NULL);
    if (name === "scalar") return single(this.scalar(operands[0], scope));
    if (name === "bless")
      return single(operands[1] ? this.objectOf(operands[1]) : { kind: "object", class: scope.package });
    if (name === "keys" || name === "values" || name === "split")
      return counted(
        name === "values"
          ? ANY
          : name === "keys" && (operands[0] as { sigil?: string }).sigil === "@"
            ? NUMBER
            : STRING,
      );
    if (name === "reverse") return { scalar: STRING, item: this.items(operands, scope), list: "other" };
    if (name === "shift" && this.isInvocant(operands[0], scope)) return single(THIS);
    const { result } = builtins.get(name) ?? {};
    return single(result === "number" ? NUMBER : result === "boolean" ? BOOLEAN : ANY);
  }

  /** Whether this `@_` is what a method that starts with `shift->` takes its invocant from. */
  private isInvocant(array: Expression | undefined, { sub }: Scope): boolean {
    const [first] = sub?.body?.statements ?? [];
    let node = first?.kind === "ExpressionStatement" ? first.expression : undefined;
    if (node?.kind === "Return") node = node.value;
    const isCall = node?.kind === "MethodCall";
    while (node?.kind === "MethodCall") node = node.invocant;
    return isCall && node?.kind === "Builtin" && node.arguments[0] === array;
  }

  /** An object of the class that an expression gives the name of. */
  private objectOf(given: Expression): Type {
    const node = unwrap(given);
    if (node.kind === "String") return { kind: "object", class: node.value };
    const isOwn = (part: object): boolean => {
      const { kind, name } = part as Expression & { name?: string };
      return (
        (kind === "Variable" && /^(self|class|proto|this|pkg|package|invocant)$/.test(name ?? "")) ||
        (kind === "Builtin" && name === "shift")
      );
    };
    return /^(Variable|Builtin|Logical)$/.test(node.kind) && contains(node, isOwn) ? INSTANCE : ANY;
  }

  /** An outcome, as the caller sees it that gave this invocant. */
  private given({ scalar, item, list }: Outcome, invocant: Type): Outcome {
    const instance = invocant.kind === "this" ? INSTANCE : isObject(invocant) ? invocant : ANY;
    const change = (part: Type): Type => (part.kind === "this" ? invocant : part.kind === "instance" ? instance : part);
    return { scalar: transformed(scalar, change), item: transformed(item, change), list };
  }

  private ofCall({ callee, arguments: operands }: Call, scope: Scope): Outcome {
    if (callee.kind !== "Variable" || callee.binding) return UNKNOWN;
    const outcome = this.ofCode(runtime.findGlob(callee.name)?.slots.code);
    return this.given(outcome, operands?.[0] ? this.scalar(operands[0], scope) : ANY);
  }

  private ofMethodCall({ invocant, method }: MethodCall, scope: Scope): Outcome {
    if (typeof method !== "string") return UNKNOWN;
    const type = this.scalar(invocant, scope);
    const receiver = isObject(type) ? type : this.objectOf(invocant);
    if (!isObject(receiver) || (!isObject(type) && unwrap(invocant).kind === "Builtin" && !/new$/.test(method)))
      return UNKNOWN;
    const own = scope.package;
    const home = method.startsWith("SUPER::")
      ? runtime.ancestorsOf(runtime.stashNamed(own))[1]
      : receiver.kind === "object"
        ? receiver.class
        : own;
    return home === undefined ? UNKNOWN : this.given(this.ofMethod(home, method.replace("SUPER::", "")), receiver);
  }

  /** A scalar's type, or that of each item of an array. */
  private ofVariable(binding: Binding, scope: Scope): Type {
    const { origin, sub } = scope;
    const holder = origin.stores.holderOf(binding);
    if (typeof holder === "string") {
      const field = this.definitions.fields.get(holder.split(" ")[0])?.find((one) => one.holder === holder);
      return field ? this.ofField(field) : ANY;
    }
    const parameters = sub ? parametersOf(sub, origin.commentBefore(sub.start)) : [];
    const position = parameters.findIndex((parameter) => parameter.binding === binding);
    const { isDeclared, blessings, values, types } = origin.stores.of(holder);
    if (blessings.length > 0)
      return this.once(holder, () => union(...blessings.map((call) => this.scalar(call, scope))));
    if (position < 0) return isDeclared ? this.stored(holder, binding.sigil, NEVER, scope) : ANY;
    // Taking the argument is the one store that is allowed for.
    if (values.length + types.length > (sub?.signature ? 0 : 1)) return ANY;
    const { type, kind } = parameters[position];
    if (type) return kind === "optional" && !sub?.signature ? union(type, NULL) : type;
    return position === 0 && /^(self|this)$/.test(binding.name) ? THIS : ANY;
  }

  private stored(holder: Holder, sigil: string, initial: Type, scope: Scope): Type {
    const { values, types } = scope.origin.stores.of(holder);
    // What another sub stores depends on that sub's invocant and parameters.
    const [from, to] = scope.sub?.span ?? [0, 0];
    const isHere = ({ start }: Expression): boolean => start >= from && start <= to;
    const typeOf = (value: Expression): Type => {
      const type = this.of(value, scope)[sigil === "@" ? "item" : "scalar"];
      return isHere(value)
        ? type
        : transformed(type, (part) => (part.kind === "this" || part.kind === "instance" ? ANY : part));
    };
    return this.once(holder, () => union(initial, ...types, ...values.map((value) => loosened(typeOf(value)))));
  }

  private once(holder: Holder, infer: () => Type): Type {
    if (this.pending.has(holder)) return [...this.pending].at(-1) === holder ? NEVER : ANY;
    if (!this.variables.has(holder)) {
      this.pending.add(holder);
      this.variables.set(holder, infer());
      this.pending.delete(holder);
    }
    return this.variables.get(holder) as Type;
  }
}
