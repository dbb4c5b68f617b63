import { bless } from "../../../ops/objects.ts";
import { callScalar } from "../../../symbols/calls.ts";
import { inherits } from "../../../symbols/inheritance.ts";
import { scalarMethod } from "../../../symbols/methods.ts";
import { glob, type Stash } from "../../../symbols/stash.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { ArrayValue } from "../../../values/array.ts";
import { isTrue, toCharacters, toFloat, toInteger } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { hash } from "../../../values/hash.ts";
import { isBlessed } from "../../../values/referent.ts";
import { textFrom, utf8 } from "../../../values/text.ts";
import type { Result, Value } from "../../../values/value.ts";
import { XmlDocument, XmlNode } from "../node.ts";
import { type Bindings, Evaluator } from "../xpath/evaluate.ts";
import { asBoolean, type Outcome } from "../xpath/functions.ts";
import { parseXPath, XPathError } from "../xpath/syntax.ts";
import { contentOf, HOME, nodeIn, objectFor, raiseError, textFor, wrapped } from "./objects.ts";

/** An XML::LibXML::XPathExpression */
class Compiled {
  constructor(readonly source: string) {}
}

function reporting<T>(source: string, action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof XPathError)) throw thrown;
    const { message, position } = thrown;
    raiseError({
      domain: 12,
      level: 2,
      message: `${message}\n`,
      str1: position === undefined ? undefined : utf8(source),
      num1: position,
    });
  }
}

/** The name of its class, and what to make one from. */
function described(outcome: Outcome): Value[] {
  if (typeof outcome === "object") return [`${HOME}::NodeList`, ...outcome.map(wrapped)];
  if (typeof outcome === "string") return [`${HOME}::Literal`, utf8(outcome)];
  return [`${HOME}::${typeof outcome === "number" ? "Number" : "Boolean"}`, +outcome];
}

function outcomeOf(value: Value): Outcome {
  const isA = (name: string): boolean => isBlessed(value) && inherits(value.stash as Stash, `${HOME}::${name}`);
  if (value instanceof ArrayValue) return value.values().map(nodeIn);
  if (isA("Node")) return [nodeIn(value)];
  if (isA("Boolean")) return isTrue(scalarMethod("value", value));
  if (isA("Number") || typeof value === "number") return toFloat(isA("Number") ? scalarMethod("value", value) : value);
  return toCharacters(value ?? "");
}

/** An XML::LibXML::XPathContext. A node's own methods use one that has nothing registered. */
class Context implements Bindings {
  readonly namespaces = new Map<string, string>();
  /** Functions by `{namespace}name`, and the `lookup` for variables with its `data`. */
  readonly held = hash();
  position = -1;
  size = -1;

  constructor(public node: XmlNode | undefined) {}

  namespace(prefix: string): string | undefined {
    const { node } = this;
    return this.namespaces.get(prefix) ?? (node instanceof XmlDocument ? (node.element ?? node) : node)?.lookUp(prefix);
  }

  variable(local: string, namespace: string): Outcome | undefined {
    const lookup = this.held.get("lookup");
    return lookup === undefined
      ? undefined
      : outcomeOf(callScalar(lookup, [this.held.get("data"), utf8(local), namespace || undefined]));
  }

  /** XML::LibXML's dispatcher takes the last operand first, and the size of a list before its nodes. */
  function(local: string, namespace: string): ((operands: Outcome[]) => Outcome) | undefined {
    const code = this.held.get(`{${namespace}}${local}`);
    if (code === undefined) return undefined;
    const flat = (operand: Outcome): Value[] =>
      described(operand).toSpliced(1, 0, ...(typeof operand === "object" ? [operand.length] : []));
    const dispatcher = glob(`${HOME}::XPathContext::_perl_dispatcher`).slots.code;
    return (operands) => outcomeOf(callScalar(dispatcher, [code, ...operands.toReversed().flatMap(flat)]));
  }

  evaluate(query: Value): Outcome {
    const { node = fail("XPathContext: lost current node"), position, size } = this;
    const source = contentOf(query, Compiled)?.source ?? (textFor(node, query) || fail("empty XPath found"));
    return reporting(source, () => new Evaluator(this).evaluate(parseXPath(source), { node, position, size }));
  }
}

function finders(contextFor: (self: Value) => Context): Record<string, Native> {
  return {
    _findnodes([self, query]) {
      const outcome = contextFor(self).evaluate(query);
      return typeof outcome === "object" ? outcome.map(wrapped) : [];
    },
    _find([self, query, asTruth]) {
      const outcome = contextFor(self).evaluate(query);
      return described(isTrue(asTruth) ? asBoolean(outcome) : outcome);
    },
  };
}

function contextIn(self: Value): Context {
  return contentOf(self, Context) ?? fail("XPathContext: missing xpath context");
}

function method(body: (context: Context, ...operands: Value[]) => Result | void): Native {
  return ([self, ...operands]) => body(contextIn(self), ...operands);
}

export function defineQueries(): void {
  defineNatives(
    `${HOME}::Node`,
    finders((self) => new Context(nodeIn(self))),
  );
  defineNatives(`${HOME}::XPathExpression`, {
    new([, query]) {
      const source = textFor(undefined, query);
      reporting(source, () => parseXPath(source));
      return objectFor(new Compiled(source), "XPathExpression");
    },
  });
  defineNatives(`${HOME}::XPathContext`, {
    ...finders(contextIn),
    new: ([kind, node]) => bless(objectFor(new Context(contentOf(node, XmlNode)), "XPathContext"), kind),
    DESTROY: method(({ held }) => held.clear()),
    // libxml2 needs a pool to keep the nodes that Perl hands it alive. Here nothing is in it.
    _free_node_pool: () => undefined,
    getContextNode: method(({ node }) => wrapped(node)),
    getContextPosition: method(({ position }) => position),
    getContextSize: method(({ size }) => size),
    setContextNode: method((context, node) => {
      context.node = contentOf(node, XmlNode);
    }),
    setContextPosition: method((context, given) => {
      const position = toInteger(given);
      context.position = position >= -1 && position <= context.size ? position : fail("XPathContext: invalid position");
    }),
    setContextSize: method((context, given) => {
      context.size = toInteger(given) >= -1 ? toInteger(given) : fail("XPathContext: invalid size");
      context.position = Math.sign(context.size);
    }),
    registerNs: method(({ namespaces }, prefix, uri) => {
      if (uri === undefined) namespaces.delete(toCharacters(prefix));
      else namespaces.set(toCharacters(prefix), toCharacters(uri));
    }),
    lookupNs: method((context, prefix) => textFrom(context.namespace(toCharacters(prefix)) ?? "") || undefined),
    registerFunctionNS: method(
      ({ held }, name, uri, code) => void held.set(`{${toCharacters(uri ?? "")}}${toCharacters(name)}`, code),
    ),
    registerVarLookupFunc: method(({ held }, lookup, data) => {
      held.set("lookup", lookup);
      held.set("data", data);
    }),
    getVarLookupFunc: method(({ held }) => held.get("lookup")),
    getVarLookupData: method(({ held }) => held.get("data")),
  });
}
