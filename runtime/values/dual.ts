import { BIG, formatNumber, numberIn, shortNumeral } from "./numerals.ts";
import { charactersOf, textFrom } from "./text.ts";
import { Boxed, inherit, type Numeric, type Text, type Value } from "./value.ts";

/** A value with a string and a number that disagree, such as `$!`. */
export class DualValue extends Boxed {
  count = 0;

  constructor(
    readonly number: Numeric,
    readonly text: Text,
  ) {
    super();
  }

  override get isNumber(): boolean {
    return true;
  }
  asText(): Text {
    return this.text;
  }
  asNumber(): Numeric {
    return this.number;
  }
  asBoolean(): boolean {
    const characters = charactersOf(this.text);
    return characters !== "" && characters !== "0";
  }
}

/** A string that has been used as a number. */
export class NumifiedString {
  count = 0;
  readonly text: Text;
  /** NaN until the operator converts a string that is no plain number, which it may warn of just once. */
  plain: number;
  private converted: Numeric | undefined = undefined;

  constructor(text: Text) {
    this.text = text;
    this.plain = typeof text === "string" ? shortNumeral(text) : Number.NaN;
  }

  get number(): Numeric {
    return this.asNumber(null);
  }

  asNumber(operation?: string | null): Numeric {
    if (!Number.isNaN(this.plain)) return this.plain;
    return (this.converted ??= numberIn(charactersOf(this.text), operation, typeof this.text !== "string"));
  }

  static {
    inherit(NumifiedString, DualValue);
  }
}

export interface NumifiedString extends DualValue {}

/** A float with no fraction, from a format that tells it from an integer. A bare number cannot. */
export class WholeFloat extends Boxed {
  count = 0;

  constructor(readonly number: number) {
    super();
  }

  override get isNumber(): boolean {
    return true;
  }
  asText(): Text {
    return formatNumber(this.number);
  }
  asNumber(): Numeric {
    return this.number;
  }
  asBoolean(): boolean {
    return this.number !== 0;
  }
}

export function float(number: number): Value {
  return Number.isInteger(number) && Math.abs(number) < BIG ? new WholeFloat(number) : number;
}

/** The bare number of a `WholeFloat`, and any other value as it is. */
export function unboxed(value: Value): Value {
  return value instanceof WholeFloat ? value.number : value;
}

/** A string written as `v1.2.3`, which remembers that spelling. */
export class VersionString extends Boxed {
  count = 0;

  constructor(
    readonly characters: string,
    readonly spelling: string,
    private readonly number?: number,
  ) {
    super();
  }

  override get cellType(): string {
    return "VSTRING";
  }
  asText(): Text {
    return textFrom(this.characters);
  }
  asNumber(operation?: string): Numeric {
    return this.number ?? numberIn(this.characters, operation);
  }
  asBoolean(): boolean {
    return this.characters !== "0";
  }
}

export function versionString(characters: string, spelling: string, number?: number): VersionString {
  return new VersionString(characters, spelling, number);
}

/** Whether a value is a number already, not just a string that looks like one. */
export function isNumber(value: Value): boolean {
  return typeof value === "object" ? value.isNumber : typeof value !== "string" && value !== undefined;
}
