import * as runtime from "../../../runtime/index.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import { fieldReadBy } from "../../analyze/accessors.ts";
import type { Action, Expression, PhaseBlock, Subroutine } from "../../ast/index.ts";
import { constantOf, literalList, siteOf, userAttributes } from "../../pipeline.ts";

type Traits = Omit<runtime.Traits, "constant">;

/** An action without the bodies of its subs: all that performing it needs, as data that can be stored. */
export type Directive = { pragmas: Pragmas; line: number } & (
  | { kind: "Package"; name: string; version: string | undefined }
  | { kind: "Class"; name: string; part: runtime.ClassPart; traits: Traits | undefined }
  /** The list is null for `use Module ()`, and undefined where code must work it out. */
  | {
      kind: "Use";
      module: string | undefined;
      version: Expression | undefined;
      list: Expression[] | null | undefined;
      enable: boolean;
    }
  | {
      kind: "Sub" | "Declaration" | "Format" | PhaseBlock["phase"];
      traits: Traits;
      constant: Expression | undefined;
      attributes: string[];
    }
);

export function literalValue(node: Expression): runtime.Value {
  if (node.kind === "Version") return runtime.versionString(node.value, node.text);
  if (node.kind === "String") return node.utf8 ? runtime.utf8(node.value) : node.value;
  return node.kind === "Number" ? node.value : undefined;
}

function traitsOf(sub: Subroutine): Traits {
  const { name, prototype, pragmas, line, braceLine, span } = sub;
  const attributes = sub.attributes.includes("method") ? ["method"] : undefined;
  const lvalue = sub.attributes.includes("lvalue") || undefined;
  return { name, prototype, pragmas, line, braceLine, span, attributes, lvalue, reads: fieldReadBy(sub) };
}

export function directiveFor(action: Action): Directive {
  const site = { pragmas: action.pragmas, line: siteOf(action).line };
  if (action.kind === "Package") return { kind: "Package", ...site, name: action.name, version: action.version };
  if (action.kind === "Use") {
    const { module, version, enable } = action;
    return { kind: "Use", ...site, module, version, enable, list: action.imports ? literalList(action.list) : null };
  }
  if (action.kind === "Class")
    return { kind: "Class", ...site, name: action.name, part: action.part, traits: action.sub && traitsOf(action.sub) };
  const { sub } = action;
  const about = { traits: traitsOf(sub), constant: constantOf(sub), attributes: userAttributes(sub) };
  if (action.kind === "SubDefinition") return { kind: sub.body ? "Sub" : "Declaration", ...site, ...about };
  return { kind: action.kind === "Format" ? "Format" : action.phase, ...site, ...about };
}

/** The code that belongs to a directive. */
export interface DirectiveCode {
  now(): runtime.Body;
  /** Has `define` make a sub, whose body is compiled when it is needed. */
  later(define: (body: runtime.Body) => runtime.Code): runtime.Code;
}

export function execute(directive: Directive, code: DirectiveCode): void {
  runtime.at(directive.pragmas, directive.line);
  if (directive.kind === "Package")
    return runtime.declarePackage(directive.name, directive.version && runtime.packageVersion(directive.version));
  if (directive.kind === "Use") {
    const { module, version, list, enable } = directive;
    return runtime.use(module, {
      version: version && literalValue(version),
      list: list === undefined ? code.now() : (list?.map(literalValue) ?? null),
      unimport: !enable,
    });
  }
  if (directive.kind === "Class") {
    const { name, part, traits } = directive;
    if (traits) code.later((body) => runtime.defineClassPart(name, part, traits, body) as runtime.Code);
    else runtime.defineClassPart(name, part);
    return;
  }
  const { kind, attributes, constant } = directive;
  const traits = { constant: constant && [literalValue(constant)], ...directive.traits };
  if (kind === "BEGIN") runtime.begin(code.now());
  else if (kind === "Format") code.later((body) => runtime.defineFormat(traits, body));
  else if (kind !== "Sub" && kind !== "Declaration") code.later((body) => runtime.phaseBlock(kind, traits, body));
  else {
    const defined = kind === "Sub" ? code.later((body) => runtime.defineSub(traits, body)) : runtime.defineSub(traits);
    if (attributes.length > 0) runtime.begin(() => runtime.applyAttributes(defined, attributes));
  }
}
