import type { Scalar } from "./scalar.ts";
import type { Utf8String } from "./text.ts";

/** Anything whose holders are counted. */
export abstract class Counted {
  abstract count: number;
  // True of a `Scalar`, an `ArrayValue` and a `HashValue`. Reading one costs less than `instanceof`.
  declare isCell: boolean;
  declare isArray?: boolean;
  declare isHash?: boolean;
  static {
    Counted.prototype.isCell = false;
  }

  /** Called when the last holder lets go. */
  free(): void {}
}

/** A scalar value that no JavaScript primitive can stand for. */
export abstract class Boxed extends Counted {
  /** What `ref` says of a reference to a cell that holds this, if not SCALAR. */
  get cellType(): string | undefined {
    return undefined;
  }

  /** It holds a number, whatever its text. */
  get isNumber(): boolean {
    return false;
  }

  /** The value that an `Unfetched` stands for. Given an `operation`, that is warned of where it is undefined. */
  fetched?(operation?: string): Value;

  /** `operation` names the operator in a warning. */
  abstract asText(operation?: string): Text;
  abstract asNumber(operation?: string): Numeric;
  abstract asBoolean(): boolean;
}

/** An integer is a bigint from 1e15 up and a number below. A number from 1e15 up is a float. */
export type Numeric = number | bigint;
/** A plain string holds bytes, one to a unit. */
export type Text = string | Utf8String;
export type Value = undefined | boolean | Numeric | string | Boxed;
/** What containers and argument lists hold: a bare value, or the cell that it moved to when it was aliased. */
export type Item = Value | Scalar;

export const VOID = 0;
export const SCALAR = 1;
export const LIST = 2;
export type Context = typeof VOID | typeof SCALAR | typeof LIST;

/** What a sub returns. An array appears in list context only, where a bare value is a list of one. */
export type Result = Value | Value[];

/**
 * Gives a class a parent without `extends`. Inside a `try`, as most emitted code is, V8 does not inline a constructor that
 * calls `super`, which triples the cost of making one of the commonest values. Each sets `count` first, so that one
 * instruction finds it in all of them.
 */
export function inherit(child: { prototype: object }, parent: { prototype: object }): void {
  Object.setPrototypeOf(child.prototype, parent.prototype);
}
