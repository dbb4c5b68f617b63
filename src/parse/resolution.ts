/** From a name as written to the lexical or the package variable that it means. */
import { HINT_STRICT_VARS } from "../../runtime/values/site.ts";
import type { Sigil, Variable } from "../ast/index.ts";
import { global } from "./nodes.ts";
import type { Parser } from "./parser.ts";
import { fail, queue, warn, warns } from "./reports/diagnostics.ts";
import { errors, warnings } from "./reports/messages.ts";
import type { Declared, SubScope } from "./scopes.ts";
import { isAlwaysMain, isQualified, qualify } from "./text/names.ts";

/** A method has its own names for the fields of its class, so any other field is out of reach. */
function checkFieldAccess(parser: Parser, { binding: { sigil, name }, field, owner }: Declared): void {
  const { method } = parser.scopes.sub;
  if (method && field?.class !== method.class)
    fail(parser, errors.foreignField(sigil + name, field?.class, method.class));
  if (!owner.method) fail(parser, errors.fieldOutsideMethod(sigil + name));
}

export function resolveVariable(parser: Parser, start: number, sigil: Sigil, name: string): Variable {
  let declared = sigil === "*" ? undefined : parser.scopes.find(sigil, name);
  // A named sub is made before any loop runs, so it sees the variable that the loop borrows.
  while (declared?.borrowed && namedSubWithin(parser, declared.owner)) declared = declared.shadowed;
  if (declared) {
    const { binding } = declared;
    if (binding.declarator === "our") return global(start, sigil, `${binding.package}::${name}`);
    if (declared.field) checkFieldAccess(parser, declared);
    if (declared.owner !== parser.scopes.sub) checkCapture(parser, declared);
    if (binding.unavailable) warn(parser, warnings.notAvailable(sigil + name));
    binding.unavailable &&= false;
    return { kind: "Variable", start, sigil, name, binding };
  }
  if (parser.scopes.hidesLexicals && sigil !== "&" && sigil !== "*" && !isQualified(name) && !isAlwaysMain(name))
    fail(parser, errors.callersLexical(sigil + name));
  const exported = sigil === "&" ? undefined : parser.pragmas.hintHash?.get(`builtin/${sigil}${name}`);
  if (exported) return global(start, sigil, `${exported}::${name}`);
  const qualified = sigil === "&" ? subName(parser, name) : qualify(parser, name);
  if (isEnglishTopic(parser, sigil, name, qualified)) return impliedVariable(parser, start, sigil, "_");
  if (sigil !== "&" && sigil !== "*" && parser.hasHint(HINT_STRICT_VARS) && !isExempt(parser, sigil, name)) {
    if (!parser.compileTime.isImported(sigil, qualified)) {
      refuseGlobal(parser, sigil, name, qualified);
      return global(start, sigil, qualified);
    }
  }
  // The newline that ends a file starts no further line.
  const line = parser.source.parent ? parser.line : parser.source.lineAt(Math.min(parser.at, parser.text.length - 1));
  parser.compileTime.mention(sigil, qualified, sigil === "&" ? undefined : line);
  const variable = sigil === "&" ? namedSub(parser, start, qualified) : global(start, sigil, qualified);
  if (isQualified(name)) variable.qualified = true;
  return variable;
}

/** It stays the sub of the glob that has the name now, even if that leaves the stash. */
export function namedSub({ compileTime }: Parser, start: number, qualified: string): Variable {
  const variable = global(start, "&", qualified);
  const generation = compileTime.sub(qualified)?.generation;
  if (generation) variable.generation = generation;
  return variable;
}

/** The qualified name of a sub. `builtin` notes its lexical imports in `%^H`, with their package if it is another. */
export function subName(parser: Parser, name: string): string {
  const home = parser.pragmas.hintHash?.get(`builtin/${name}`);
  return home === undefined ? qualify(parser, name) : `${typeof home === "string" ? home : "builtin"}::${name}`;
}

/** Emitted code may keep `@_` and `$_` in variables of its own, so the glob that English aliases to them is not enough. */
function isEnglishTopic({ compileTime }: Parser, sigil: Sigil, name: string, qualified: string): boolean {
  if (name !== "ARG" || (sigil !== "$" && sigil !== "@")) return false;
  return compileTime.hasPackage("English") && compileTime.isImported(sigil, qualified);
}

/** A variable that the parser supplies, such as the `$"` between interpolated elements. */
export function impliedVariable(parser: Parser, start: number, sigil: Sigil, name: string): Variable {
  parser.compileTime.mention(sigil, `main::${name}`);
  return global(start, sigil, `main::${name}`);
}

function isExempt(parser: Parser, sigil: Sigil, name: string): boolean {
  // Without `use utf8`, a byte above 127 is a name of its own, like punctuation.
  if (name.charCodeAt(0) > 127 && !parser.decodes && !parser.source.characters) return true;
  return isQualified(name) || isAlwaysMain(name) || (sigil === "$" && (name === "a" || name === "b"));
}

function refuseGlobal(parser: Parser, sigil: Sigil, name: string, qualified: string): void {
  const { compileTime } = parser;
  if (compileTime.hasSlot(sigil, qualified)) {
    warn(parser, warnings.notImported(sigil + name));
    if (compileTime.sub(qualified)) warn(parser, warnings.meantSub(name));
  }
  queue(parser, errors.globalSymbol(sigil + name));
}

/** The outermost named sub between the position and `owner`. */
function namedSubWithin(parser: Parser, owner: SubScope): SubScope | undefined {
  let named: SubScope | undefined;
  for (let sub: SubScope | undefined = parser.scopes.sub; sub && sub !== owner; sub = sub.parent) {
    if (sub.kind === "named") named = sub;
  }
  return named;
}

/** A named sub is made once, so it keeps the first instance of a variable of the sub around it. */
function checkCapture(parser: Parser, { binding, owner }: Declared): void {
  if (owner.kind === "once" || !warns(parser, "closure")) return;
  const named = namedSubWithin(parser, owner);
  if (!named || named.captured?.has(binding)) return;
  named.captured ??= new Set();
  named.captured.add(binding);
  const variable = binding.sigil + binding.name;
  if (owner.kind === "closure") warn(parser, warnings.notAvailable(variable));
  else if (binding.declarator === "my") warn(parser, warnings.notShared(variable));
}
