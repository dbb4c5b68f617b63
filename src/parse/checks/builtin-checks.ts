/** What particular built-ins ask of their operands, beyond their prototypes. */

import { isAggregate, isLiteral, isNamed, unwrap } from "../../ast/forms.ts";
import type { BuiltinCall, Expression } from "../../ast/index.ts";
import { asHandle } from "../calls/barewords.ts";
import { seesFileTest } from "../expressions/file-tests.ts";
import { asSub, sigilOf } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describeBuiltin, shortName } from "../reports/descriptions.ts";
import { fail, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { checkArgumentsUse } from "../statements/signatures.ts";
import { isKeyword } from "../text/keywords.ts";
import { checkModifiable, checkSoleOperand } from "./lvalues.ts";
import { checkScalarOperand } from "./void-context.ts";

export function checkBuiltin(parser: Parser, node: BuiltinCall): void {
  const { name, arguments: operands } = node;
  if (operands.length === 0) return;
  const first = unwrap(operands[0]);
  const implied = first.start === node.start && isNamed(first, "@") && (name === "shift" || name === "pop");
  checkArgumentsUse(parser, describeBuiltin(name), implied ? undefined : first);
  switch (name) {
    case "defined": {
      const sigil = sigilOf(first);
      if (sigil === "@" || sigil === "%") fail(parser, errors.definedAggregate(sigil));
      operands[0] = asSub(first);
      break;
    }
    case "exists":
      operands[0] = asSub(first);
      if (operands[0].kind === "Call") fail(parser, errors.existsCall);
      if (first.kind !== "Element" && !isNamed(operands[0], "&")) fail(parser, errors.existsArgument);
      break;
    case "delete":
      operands[0] = deletable(parser, first);
      break;
    case "undef":
      if (!isNamed(first, "&")) checkModifiable(parser, first, describeBuiltin(name), false);
      break;
    case "tie":
    case "tied":
    case "untie":
      if (isLiteral(first)) checkModifiable(parser, first, name, false);
      break;
    case "pos":
      checkSoleOperand(parser, first, describeBuiltin(name));
      checkModifiable(parser, first, describeBuiltin(name), true);
      break;
    case "chomp":
    case "chop":
      for (const operand of operands) checkModifiable(parser, operand, name, false);
      break;
    case "read":
    case "sysread":
      if (operands.length > 1) checkModifiable(parser, operands[1], name, true);
      break;
    case "open":
      if (operands.length === 3 && operands[1].kind === "String" && operands[1].value.includes("&")) {
        operands[2] = asHandle(parser, operands[2]);
      }
      break;
    case "push":
    case "unshift":
      if (operands.length === 1) warn(parser, warnings.uselessWithoutValues(name));
      break;
    case "length": {
      const measured = first.kind === "Declaration" ? first.target : first;
      if (isAggregate(measured)) {
        const generic = measured.sigil === "@" ? "@array" : "%hash";
        warn(parser, warnings.lengthOfAggregate(measured.kind === "Variable" ? shortName(measured) : generic));
      }
      break;
    }
    case "stat":
    case "lstat":
      if (isNamed(first, "@"))
        warn(parser, warnings.statOfArray(first.kind === "Variable" ? shortName(first).slice(1) : undefined));
      break;
    case "each":
      if (first.kind === "Dereference" && /^Anonymous(?:Hash|Array)/.test(first.reference.kind)) {
        warn(parser, warnings.eachOfAnonymous(first.sigil === "@" ? "array" : "hash"));
      }
      break;
    case "scalar":
      checkScalarOperand(parser, first);
      break;
    case "join":
      if (first.kind === "Match") {
        const [only] = first.pattern.parts;
        warn(
          parser,
          warnings.patternAsString(first.pattern.parts.length === 1 && only.kind === "String" ? only.value : "STRING"),
        );
      }
      break;
    case "split":
      if (first.kind === "QuoteRegex" && first.pattern.flags.includes("g")) {
        warn(parser, warnings.uselessModifier("g", "in split"));
      }
      break;
  }
}

function deletable(parser: Parser, operand: Expression): Expression {
  const target = operand.kind === "Local" ? unwrap(operand.target) : operand;
  if (target.kind !== "Element" && target.kind !== "Slice") fail(parser, errors.deleteArgument);
  if (operand.kind !== "Local") return operand;
  if (target.kind === "Slice" && target.pairs) fail(parser, errors.deleteLocalPairs(target.container.sigil));
  return { ...operand, target };
}

/** `open FH || die` opens `FH || die`. */
export function checkOpenPrecedence(parser: Parser): void {
  const handle = parser.match(/([A-Za-z_]\w*)\s*(?![-=]>|::)[|&*+\-=!?:.]/y)?.[1];
  if (handle && !isKeyword(parser, handle)) warn(parser, warnings.openPrecedence(handle));
}

/** Whether a sign stands as an operator would: with space after it, or with none before. */
function seesAmbiguousSign(parser: Parser, anySign: boolean): boolean {
  if (!parser.match(/-(?![->])|\+(?!\+)/y) || (parser.look() === "-" && seesFileTest(parser))) return false;
  return /\s/.test(parser.look(1)) || /\S/.test(parser.look(-1)) || anySign;
}

/** `rand + 4` is `rand(+4)`, and `length < 4` starts a glob. After a file test or a sub, perl warns of `anySign`. */
export function checkUnaryAmbiguity(parser: Parser, name: string, anySign = false): void {
  if (!seesAmbiguousSign(parser, anySign) && !parser.match(/<(?!<)[^>\n]*(?:\n|$)|\/[^/]/y)) return;
  // Perl takes a minus sign that follows at once for more of the name.
  const rest = /\S/.test(parser.look(-1)) ? parser.match(/[-\w]*/y)?.[0] : "";
  warn(parser, warnings.ambiguousUnary(name + rest));
}
