import { ATTRIBUTE, COMMENT, DTD, ELEMENT, INSTRUCTION, NAMESPACE, splitName, type XmlNode } from "../node.ts";
import { inDocumentOrder } from "../tree.ts";
import { AXES } from "./axes.ts";
import { asBoolean, asNodes, asNumber, asString, type Focus, FUNCTIONS, type Outcome } from "./functions.ts";
import { type Expression, type Step, XPathError } from "./syntax.ts";

/** What a caller supplies. Each gives undefined for a name that it does not know. */
export interface Bindings {
  namespace(prefix: string): string | undefined;
  variable?(local: string, namespace: string): Outcome | undefined;
  function?(local: string, namespace: string): ((operands: Outcome[]) => Outcome) | undefined;
}

const ARITHMETIC: Record<string, (left: number, right: number) => number | boolean> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  div: (left, right) => left / right,
  mod: (left, right) => left % right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

const KINDS: Record<string, (node: XmlNode) => boolean> = {
  node: ({ type }) => type !== DTD,
  text: ({ isText }) => isText,
  comment: ({ type }) => type === COMMENT,
  "processing-instruction": ({ type }) => type === INSTRUCTION,
};

/** A set of nodes compares as any one of them does, unless the other side is a boolean. */
function compare(operator: string, left: Outcome, right: Outcome): boolean {
  const hasBoolean = typeof left === "boolean" || typeof right === "boolean";
  if (typeof left === "object")
    return hasBoolean
      ? compare(operator, asBoolean(left), right)
      : left.some(({ text }) => compare(operator, text, right));
  if (typeof right === "object")
    return hasBoolean
      ? compare(operator, left, asBoolean(right))
      : right.some(({ text }) => compare(operator, left, text));
  if (operator !== "=" && operator !== "!=") return ARITHMETIC[operator](asNumber(left), asNumber(right)) === true;
  const convert = hasBoolean ? asBoolean : typeof left === "number" || typeof right === "number" ? asNumber : asString;
  return (convert(left) === convert(right)) === (operator === "=");
}

function refuse(message: string): never {
  throw new XPathError(message);
}

export class Evaluator {
  constructor(private readonly bindings: Bindings) {}

  evaluate(expression: Expression, focus: Focus): Outcome {
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "variable":
        return this.bindings.variable?.(...this.resolve(expression.name)) ?? refuse("Undefined variable");
      case "call":
        return this.call(
          expression.name,
          expression.operands.map((operand) => this.evaluate(operand, focus)),
          focus,
        );
      case "negation":
        return -asNumber(this.evaluate(expression.operand, focus));
      case "operation":
        return this.operate(expression.operator, this.evaluate(expression.left, focus), () =>
          this.evaluate(expression.right, focus),
        );
      case "filter":
        return this.filter(asNodes(this.evaluate(expression.base, focus)), expression.predicates);
      case "path": {
        const { base, steps } = expression;
        const start =
          typeof base === "object"
            ? asNodes(this.evaluate(base, focus))
            : [base === "root" ? focus.node.root : focus.node];
        return steps.reduce((nodes, step) => this.step(nodes, step), start);
      }
    }
  }

  private resolve(name: string): [local: string, namespace: string] {
    const [prefix, local] = splitName(name);
    return [local, prefix && (this.bindings.namespace(prefix) || refuse("Undefined namespace prefix"))];
  }

  private call(name: string, operands: Outcome[], focus: Focus): Outcome {
    const supplied = this.bindings.function?.(...this.resolve(name));
    if (supplied) return supplied(operands);
    const [least, most, body] = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : refuse("Unregistered function");
    return operands.length < least || operands.length > most
      ? refuse("Invalid number of arguments")
      : body(focus, ...operands);
  }

  private operate(operator: string, left: Outcome, right: () => Outcome): Outcome {
    if (operator === "or") return asBoolean(left) || asBoolean(right());
    if (operator === "and") return asBoolean(left) && asBoolean(right());
    if (operator === "|") return inDocumentOrder(asNodes(left).concat(asNodes(right())));
    return /[=<>]/.test(operator)
      ? compare(operator, left, right())
      : ARITHMETIC[operator](asNumber(left), asNumber(right()));
  }

  private filter(candidates: XmlNode[], predicates: Expression[]): XmlNode[] {
    const keep = (nodes: XmlNode[], predicate: Expression): XmlNode[] =>
      nodes.filter((node, index) => {
        const outcome = this.evaluate(predicate, { node, position: index + 1, size: nodes.length });
        return typeof outcome === "number" ? outcome === index + 1 : asBoolean(outcome);
      });
    return predicates.reduce(keep, candidates);
  }

  private test({ axis, kind, name }: Step): (node: XmlNode) => boolean {
    if (kind !== undefined)
      return name === undefined ? KINDS[kind] : (node) => KINDS[kind](node) && node.local === name;
    const type = axis === "attribute" ? ATTRIBUTE : axis === "namespace" ? NAMESPACE : ELEMENT;
    if (name === "*") return (node) => node.type === type;
    const [local, namespace] = this.resolve(name ?? "");
    return (node) => node.type === type && node.namespace === namespace && (local === "*" || node.local === local);
  }

  private step(nodes: XmlNode[], step: Step): XmlNode[] {
    const [axis, test] = [
      Object.hasOwn(AXES, step.axis) ? AXES[step.axis] : refuse("Invalid expression"),
      this.test(step),
    ];
    const found = nodes.flatMap((node) => this.filter(axis(node).filter(test), step.predicates));
    if (nodes.length > 1) return step.axis === "namespace" ? found : inDocumentOrder(found);
    return /^(?:ancestor|preceding)/.test(step.axis) ? found.reverse() : found;
  }
}
