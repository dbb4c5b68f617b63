import { encodeUtf8 } from "../encodings/utf8.ts";
import { codePointsOf, flattened } from "../values/code-points.ts";
import { toCharacters, toFloat, toInteger, toNumber, toUnsigned } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { memoized } from "../values/memo.ts";
import { formatNumber, formatWhole } from "../values/numerals.ts";
import { characterCount, unitOffset } from "../values/offsets.ts";
import { detached } from "../values/pieces.ts";
import { FIRST_ADDRESS, isBlessed, Referent } from "../values/referent.ts";
import { cellFor, valuesIn } from "../values/scalar.ts";
import { HINT_BYTES, hasHint } from "../values/site.ts";
import { charactersOf, isWide, joinTexts, textLike, Utf8String } from "../values/text.ts";
import type { Item, Numeric, Text, Value } from "../values/value.ts";
import { forgetNames, pendingNames, warnIf } from "../values/warnings.ts";
import { plainNumber } from "./operands.ts";
import { Directive, type Format, failOverflow, NEXT, parseFormat, type Source } from "./sprintf/directives.ts";
import { fixed } from "./sprintf/floats.ts";
import { formatFixed, formatFloat, formatInteger, justify } from "./sprintf/numbers.ts";
import { checkedCharacter } from "./strings/characters.ts";
import { operandText } from "./strings/operands.ts";

/** JavaScript's strings end near here. */
const WIDEST = 2 ** 29;

/** The arguments of one call, and how many have been used in order. */
class Operands {
  used = 0;
  private names: (string | undefined)[] | undefined = undefined;

  constructor(
    private readonly values: readonly Value[],
    readonly operation: string,
  ) {}

  /** A missing argument is false, which is both 0 and the empty string. */
  take(source: Source): Value {
    const index = source === NEXT ? this.used++ : source - 1;
    if (index < this.values.length) return this.values[index] ?? this.blame(index);
    warnIf("missing", `Missing argument in ${this.operation}`);
    return false;
  }

  /** Makes the name of an undefined argument the next one, for a format may take them in any order. */
  private blame(index: number): undefined {
    const pending = pendingNames();
    this.names ??= this.values.map((value) => (value === undefined ? pending.names.shift() : undefined));
    pending.names = [this.names[index] ?? ""];
  }

  takeSize(source: Source): number {
    const size = toInteger(this.take(source), this.operation);
    return Math.abs(size) >= 2 ** 62 ? failOverflow(this.operation) : size;
  }
}

function formatString(text: Text, directive: Directive): Text {
  const { width, precision, left, zeros } = directive;
  if (width === 0 && precision < 0) return text;
  if (typeof text === "string")
    return justify("", precision < 0 ? text : detached(text.slice(0, precision), text.length), directive, zeros);
  const shown =
    precision < 0
      ? text
      : new Utf8String(detached(text.characters.slice(0, unitOffset(text, precision)), text.characters.length));
  const padding = (zeros && !left ? "0" : " ").repeat(Math.max(width - characterCount(shown), 0));
  return new Utf8String(left ? shown.characters + padding : padding + shown.characters);
}

function formatCharacter(value: Value, directive: Directive, operation: string): Text {
  const code = toNumber(value, operation);
  if (typeof code === "number" && !Number.isFinite(code)) fail(`Cannot printf ${formatNumber(code)} with 'c'`);
  const character = hasHint(HINT_BYTES) ? String.fromCharCode(Number(toUnsigned(code) & 255n)) : checkedCharacter(code);
  if (!isWide(character)) return formatString(character, directive);
  // The width of a wide character is that of its UTF-8.
  const width = Math.max(directive.width - encodeUtf8(character).length + 1, 0);
  return formatString(new Utf8String(character), Object.assign(new Directive(""), directive, { width }));
}

/** `%vd`: the ordinals of the characters, or the parts of a version object. */
function formatVector(value: Value, joiner: Text, directive: Directive, operation: string): Text {
  const ordinals =
    isBlessed(value) && value.stash.name === "version"
      ? (toCharacters(value).match(/\d+/g) ?? []).map(Number)
      : codePointsOf(charactersOf(operandText(value, operation)));
  const fields = ordinals.map((ordinal, index) => formatInteger(ordinal, directive, index === 0 ? directive.sign : ""));
  return textLike(joiner, fields.join(charactersOf(joiner)));
}

function warnInvalid(written: string, operation: string): void {
  const shown = written.replace(/[^ -~]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`);
  warnIf("printf", `Invalid conversion in ${operation}: ${written === "%" ? "end of string" : `"${shown}"`}`);
}

/** The directive with its `*` width and precision filled in. */
function withSizes(directive: Directive, operands: Operands): Directive {
  const sized = Object.assign(new Directive(""), directive);
  if (directive.widthFrom !== undefined) {
    const width = operands.takeSize(directive.widthFrom);
    sized.left ||= width < 0;
    sized.width = Math.abs(width);
  }
  if (directive.precisionFrom !== undefined) sized.precision = Math.max(operands.takeSize(directive.precisionFrom), -1);
  return sized;
}

/** Digits that overflow a float are no infinity here, but stick at the end of the integers. */
function integerOperand(value: Value, operation: string): Numeric {
  const number = toNumber(value, operation);
  const overflows =
    typeof value === "string" && Math.abs(Number(number)) === Infinity && !/^\W*(?:1\.?#)?i/i.test(value);
  return overflows ? Math.sign(Number(number)) * Number.MAX_VALUE : number;
}

function formatField(written: Directive, operands: Operands): Text {
  const { operation } = operands;
  if (written.invalid !== undefined) {
    warnInvalid(written.invalid, operation);
    return "%";
  }
  const joiner = written.joinerFrom === undefined ? "." : operandText(operands.take(written.joinerFrom), operation);
  const isSized = written.widthFrom === undefined && written.precisionFrom === undefined;
  const directive = isSized ? written : withSizes(written, operands);
  if (directive.conversion === "%") return formatString("%", directive);
  if (directive.conversion === "n") fail('Use of "%n" in a computed format is not supported by pl2js');
  if (directive.width > WIDEST) fail("Numeric format result too large");
  const value = operands.take(directive.argument);
  if (directive.vector) return formatVector(value, joiner, directive, operation);
  switch (directive.conversion) {
    case "s":
      return formatString(typeof value === "string" ? value : operandText(value, operation), directive);
    case "c":
      return formatCharacter(value, directive, operation);
    case "p":
      return formatInteger(value instanceof Referent ? value.address : FIRST_ADDRESS, directive);
    case "f":
    case "e":
    case "g":
    case "a":
    case "F":
    case "E":
    case "G":
    case "A":
      if (directive.precision > WIDEST && directive.conversion !== "g") fail("Numeric format result too large");
      return formatFloat(toFloat(value, operation), directive);
    default:
      return formatInteger(integerOperand(value, operation), directive);
  }
}

function formatPlainField(directive: Directive, operands: Operands): Text {
  const { operation } = operands;
  const value = operands.take(NEXT);
  if (directive.conversion === "s") return formatString(operandText(value, operation), directive);
  return directive.conversion === "d"
    ? formatInteger(integerOperand(value, operation), directive)
    : formatFixed(toFloat(value, operation), directive);
}

/** The commonest fields, where nothing can warn. Undefined for any other. */
function plainField(value: Value, directive: Directive): string | undefined {
  const { conversion, precision, zeros } = directive;
  if (conversion === "s")
    return typeof value === "string" && precision < 0 ? justify("", value, directive, zeros) : undefined;
  const number = plainNumber(value);
  if (!(number > 0 && number < 2 ** 31)) return undefined;
  if (conversion === "f")
    return precision > 0 && precision < 20 ? justify("", fixed(number, precision), directive, zeros) : undefined;
  return precision < 0 ? justify("", formatWhole(number | 0), directive, zeros) : undefined;
}

const formatFor = /* @__PURE__ */ memoized<Format, string>(parseFormat);

/** `operation` is `printf` when that is the caller. */
export function sprintf(pattern: Value, values: readonly Value[] = [], operation = "sprintf"): Text {
  return format(pattern, values, operation, formatField);
}

/** For a format whose directives are all plain, which spares a bundle the other conversions. */
export function sprintfPlain(pattern: string, values: readonly Value[]): Text {
  return format(pattern, values, "sprintf", formatPlainField);
}

function format(pattern: Value, values: readonly Value[], operation: string, fieldFor: typeof formatField): Text {
  const text = typeof pattern === "string" ? pattern : operandText(pattern, operation);
  const { directives, after, takesAll } = formatFor(charactersOf(text), operation);
  const operands = new Operands(values, operation);
  let flagged = typeof text !== "string";
  let output = "";
  for (let index = 0; index < directives.length; index++) {
    const directive = directives[index];
    const plain =
      directive.isPlain && operands.used < values.length ? plainField(values[operands.used], directive) : undefined;
    if (plain !== undefined) operands.used++;
    const field = plain ?? fieldFor(directive, operands);
    if (typeof field !== "string") flagged = true;
    output += directive.before + charactersOf(field);
  }
  if (operands.used < values.length) {
    forgetNames();
    if (takesAll) warnIf("redundant", `Redundant argument in ${operation}`);
  }
  output = flattened(output + after);
  return flagged ? new Utf8String(output) : output;
}

/** `sprintf` with `%n`, which stores the length so far in its argument. */
export function sprintfCounting(pattern: Text, items: Item[], operation = "sprintf"): Text {
  const { directives, after } = formatFor(charactersOf(pattern), operation);
  const values = valuesIn(items);
  const operands = new Operands(values, operation);
  let output: Text = "";
  for (const directive of directives) {
    output = joinTexts(output, textLike(pattern, directive.before));
    if (directive.conversion !== "n") output = joinTexts(output, formatField(directive, operands));
    else {
      const index = directive.argument === NEXT ? operands.used++ : directive.argument - 1;
      if (index >= items.length) fail(`Missing argument for %n in ${operation}`);
      cellFor(items[index]).set(characterCount(output));
      values.splice(0, values.length, ...valuesIn(items));
    }
  }
  return joinTexts(output, textLike(pattern, after));
}
