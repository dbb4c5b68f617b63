// Copies the runtime's functions that are tagged `@inline` into their callers within the engine. V8 inlines nothing until
// code is hot, and in a large program little even then. Each copy also learns the types of its own caller.
import { readFileSync } from "node:fs";
import { parse } from "acorn";
import { generate } from "astring";
import { edited } from "../edit-javascript.mjs";
import {
  assignment,
  bindings,
  contains,
  effectsOf,
  expressionFor,
  identifier,
  mapped,
  sequence,
  UNDEFINED,
  withChildrenMapped,
} from "./expressions.mjs";

function isFunction({ type }) {
  return type.includes("Function");
}

/** The names that are given a value other than by their declaration. */
function assignedIn(root) {
  const names = new Set();
  mapped(root, (node) => {
    const target =
      node.type === "UpdateExpression" ? node.argument : /^(Assignment|For[IO])/.test(node.type) && node.left;
    if (target) mapped(target, (part) => (part.type === "MemberExpression" ? part : void names.add(part.name)));
  });
  return names;
}

/** What a call of the function comes to, in terms of its `parameters` and `locals`. */
function templateFor(name, { params, body }) {
  try {
    const isOpaque = (node) => isFunction(node) || node.type === "Super" || node.name === "arguments";
    if (contains(body, isOpaque)) throw new Error("It has a function, `super` or `arguments`");
    const locals = new Set();
    const parameters = params.map((node, index) => ({
      name: (node.left ?? node).name ?? `parameter ${index}`,
      otherwise: node.right,
    }));
    const unpacking = params.flatMap((node, index) =>
      (node.left ?? node).name ? [] : bindings(node, identifier(parameters[index].name), locals),
    );
    const value = sequence([...unpacking, expressionFor(body.body, locals)]);
    return { parameters, locals, value, assigned: assignedIn(body) };
  } catch (error) {
    throw new Error(`${name} cannot be inlined. ${error.message}`);
  }
}

/** Expands the calls in one top-level statement. Its locals never hide a top-level name, for esbuild renames those that would. */
class Expansion {
  /** How many temporaries of the current function are in use, and the most that ever were. */
  used = 0;
  most = 0;

  /** `changing` has the names whose values may change in the course of a call. */
  constructor(templates, changing) {
    this.templates = templates;
    this.changing = changing;
  }

  inStatement = (node) => (isFunction(node) ? this.inFunction(node) : undefined);

  inFunction(node) {
    const { used, most } = this;
    this.used = this.most = 0;
    const made = mapped(node.body, this.inBody);
    const statements = node.expression ? [{ type: "ReturnStatement", argument: made }] : made.body;
    const declarations = Array.from({ length: this.most }, (_, index) => ({ id: identifier(`$${index}`) }));
    const temporaries = this.most > 0 ? [{ type: "VariableDeclaration", kind: "var", declarations }] : [];
    Object.assign(this, { used, most });
    return { ...node, expression: false, body: { type: "BlockStatement", body: [...temporaries, ...statements] } };
  }

  inBody = (node) => {
    if (isFunction(node)) return this.inFunction(node);
    // What a class's fields call would share the temporaries of the function around it.
    if (node.type === "ClassBody") return node;
    if (node.type === "ExpressionStatement" && !node.directive) {
      const effects = effectsOf(mapped(node.expression, this.inBody));
      return { ...node, expression: effects.length > 0 ? sequence(effects) : UNDEFINED };
    }
    if (node.type !== "CallExpression" || node.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
    const { name, object, property, computed } = node.callee;
    const template = this.templates.get(object?.type === "ThisExpression" && !computed ? `.${property.name}` : name);
    return template && this.expand(template, node);
  };

  temporary() {
    this.most = Math.max(this.most, this.used + 1);
    return identifier(`$${this.used++}`);
  }

  isSteady({ type, name, regex }) {
    return type === "Identifier" ? !this.changing.has(name) : type === "Literal" && !regex;
  }

  expand({ parameters, locals, value, assigned }, call) {
    // Only a literal is known not to be undefined, which would call for the default.
    const needsDefault = (operand, index) => parameters[index]?.otherwise && operand.type !== "Literal";
    if (call.arguments.length > parameters.length || call.arguments.some(needsDefault))
      return withChildrenMapped(call, this.inBody);
    const { used } = this;
    const meanings = new Map();
    const steps = parameters.flatMap(({ name, otherwise = UNDEFINED }, index) => {
      const operand = call.arguments[index] ?? otherwise;
      if (!assigned.has(name) && this.isSteady(operand)) {
        meanings.set(name, operand);
        return [];
      }
      const given = mapped(operand, this.inBody);
      meanings.set(name, this.temporary());
      return assignment(meanings.get(name), given);
    });
    for (const name of locals) meanings.set(name, this.temporary());
    const { changing } = this;
    const changed = [...assigned].flatMap((name) => meanings.get(name)?.name ?? []);
    this.changing = new Set([...changing, ...changed]);
    const body = mapped(
      mapped(value, ({ type, name }) => (type === "Identifier" ? meanings.get(name) : undefined)),
      this.inBody,
    );
    Object.assign(this, { used, changing });
    return sequence([...steps, body]);
  }
}

/** The functions and methods that a source file tags. */
function taggedIn(file) {
  const source = file.startsWith("runtime/") ? readFileSync(file, "utf8") : "";
  const tags = source.matchAll(/@inline \*\/\s*(?:(?:export|function|private|protected) )*(\w+)/g);
  return new Set([...tags].map(([, name]) => name));
}

/** The methods that a statement's class declares. */
function methodsOf({ declarations }) {
  return declarations?.[0].init?.body?.body?.filter?.(({ kind }) => kind === "method") ?? [];
}

/**
 * `code` is a bundle of esbuild's, in which a comment names the file that each part comes from. A tagged method is inlined
 * only where its own class calls it on `this`, and must not be overridden.
 */
export function withCallsInlined(code, tagsOf = taggedIn) {
  const comments = [];
  const { body } = parse(code, { ecmaVersion: "latest", onComment: comments });
  const files = comments.filter(({ value }) => /^ \S+$/.test(value));
  const tags = new Map(files.map((comment) => [comment, tagsOf(comment.value.trim())]));
  const isTagged = (statement, name) => tags.get(files.findLast(({ start }) => start < statement.start))?.has(name);

  const functions = body
    .filter((node) => isFunction(node) && isTagged(node, node.id.name.replace(/\d+$/, "")))
    .map((node) => [node.id.name, templateFor(node.id.name, node)]);
  const assigned = body.map(assignedIn);
  const variables = body.flatMap(({ declarations = [] }) => declarations.map(({ id }) => id.name));
  const changingVariables = variables.filter((name) => assigned.some((names) => names.has(name)));

  const edits = body.flatMap((statement, index) => {
    const methods = methodsOf(statement)
      .filter(({ key }) => isTagged(statement, key.name))
      .map(({ key, value }) => [`.${key.name}`, templateFor(key.name, value)]);
    const templates = new Map([...functions, ...methods]);
    if (methods.length === 0 && !contains(statement, ({ callee }) => templates.has(callee?.name))) return [];
    const expansion = new Expansion(templates, new Set([...changingVariables, ...assigned[index]]));
    return [[statement, generate(mapped(statement, expansion.inStatement))]];
  });
  return edited(code, edits);
}
