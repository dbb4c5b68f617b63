import { numberIn } from "./numerals.ts";
import { charactersOf, textFrom } from "./text.ts";
import { Boxed, type Numeric, type Text, type Value } from "./value.ts";

/** A value with a string and a number that disagree, such as `$!`. */
export class DualValue extends Boxed {
  count = 0;

  constructor(
    readonly number: Numeric,
    readonly text: Text,
  ) {
    super();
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
export class NumifiedString extends DualValue {}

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
  return (
    typeof value === "number" || typeof value === "bigint" || typeof value === "boolean" || value instanceof DualValue
  );
}
