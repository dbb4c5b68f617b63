import { isTrue, toNumber, toText } from "./convert.ts";
import { hooks, type Overloading } from "./hooks.ts";
import { IMMORTAL } from "./lifetime.ts";
import type { Scalar } from "./scalar.ts";
import { isWide, textFrom } from "./text.ts";
import { Boxed, type Counted, type Numeric, type Text, type Value } from "./value.ts";

/** What values know of a stash. */
export interface Package {
  readonly name: string;
  /** It is known to overload nothing. */
  readonly isPlain: boolean;
}

/** What few referents need. */
export interface ReferentNotes {
  address?: number;
  /** That in hexadecimal, for a reference that serves as a key. */
  digits?: string;
  /** The cells that refer to it weakly. */
  watchers?: Scalar[];
  /** Removes its entries from field hashes. */
  onExpiry?: () => void;
  /** Its place among the objects that await their destructor. */
  mortal?: number;
  /** Where `each` stands. */
  cursor?: number;
  /** The cell of `$#array`. */
  lastIndex?: Counted;
}

/** The notes of an object with a destructor or a weak reference, in one form for V8. */
export function lifetimeNotes(): ReferentNotes {
  return { watchers: undefined, mortal: undefined };
}

/** No ordinary number is near it, so that `built-evals.ts` can tell the addresses in generated code. */
export const FIRST_ADDRESS = 0x55d0c0000000;
export const ADDRESS_STEP = 24;
let lastAddress = FIRST_ADDRESS;

/** In two halves, since V8 is slow to convert what is no small integer. */
function hexadecimal(address: number): string {
  const high = Math.floor(address / 2 ** 24) | 0;
  return high.toString(16) + ((address - high * 2 ** 24) | (1 << 24)).toString(16).slice(1);
}

function forget(notes: ReferentNotes): void {
  if (notes.watchers) {
    for (const cell of notes.watchers) cell.value = cell.magic = undefined;
    notes.watchers = undefined;
  }
  notes.onExpiry?.();
}

/** Something that can be referred to and blessed. As a value, it is the reference to itself. */
export abstract class Referent extends Boxed {
  stash?: Package;
  notes?: ReferentNotes;

  /** What `$$reference` gives, for a referent that perl keeps in a scalar, as it does a pattern. */
  scalarView?(): Scalar;

  /** What `reftype` says. */
  abstract get type(): string;

  get address(): number {
    this.notes ??= {};
    this.notes.address ??= lastAddress += ADDRESS_STEP;
    return this.notes.address;
  }

  /** `Class=HASH(0x...)`, whatever is overloaded. */
  describe(): Text {
    const { address, stash } = this;
    const plain = `${this.type}(0x${((this.notes as ReferentNotes).digits ??= hexadecimal(address))})`;
    return !stash ? plain : isWide(stash.name) ? textFrom(`${stash.name}=${plain}`) : `${stash.name}=${plain}`;
  }

  asText(operation?: string): Text {
    const value = this.converted('""');
    return value === null ? this.describe() : toText(value, operation);
  }

  asNumber(operation?: string): Numeric {
    const value = this.converted("0+");
    return value === null ? this.address : toNumber(value, operation);
  }

  asBoolean(): boolean {
    const value = mayOverload(this) ? this.converted("bool") : null;
    return value === null || isTrue(value);
  }

  /** The result of an overloaded conversion, or null. */
  converted(operator: string): Value | null {
    if (!mayOverload(this)) return null;
    const value = (hooks.overloading as Overloading).convert(this, operator);
    return value === this ? null : value;
  }

  /** Runs DESTROY and clears weak references. False if DESTROY stored a new reference, so that the object lives on. */
  expire(): boolean {
    if (this.stash !== undefined) {
      this.count = 1;
      hooks.destroy?.(this);
      if (--this.count > 0) return false;
    }
    this.count = IMMORTAL;
    if (this.notes !== undefined) forget(this.notes);
    return true;
  }

  override free(): void {
    this.expire();
  }
}

/** @inline */
export function isBlessed(value: Value): value is Referent & { stash: Package } {
  return typeof value === "object" && value !== null && (value as Referent).stash !== undefined;
}

/** @inline */
export function mayOverload({ stash }: Referent): boolean {
  return hooks.overloading !== undefined && stash !== undefined && stash.isPlain === false;
}

/** Whether dereferencing it is sure to give the referent itself. @inline */
export function isItsOwnTarget(referent: Referent): boolean {
  return hooks.overloadsDereference === false || referent.stash === undefined || referent.stash.isPlain;
}
