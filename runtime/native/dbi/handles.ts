import { tied } from "../../ops/tie.ts";
import { type Stash, stashNamed } from "../../symbols/stash.ts";
import { ArrayValue } from "../../values/array.ts";
import { isTrue, toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { IMMORTAL } from "../../values/lifetime.ts";
import type { Value } from "../../values/value.ts";

/** The last error, warning or note. Statements share their connection's. */
export interface Status {
  err?: Value;
  errstr?: Value;
  state?: Value;
  /** The method to blame, if `set_err` named one. */
  method?: Value;
  /** Grows with each change. */
  changes: number;
}

/** A DBI handle is two hashes: programs have the outer one, which is tied to the inner one, which drivers have. */
export class Handle {
  readonly status: Status;
  readonly implementor: Stash;
  /** How many of its methods are running. */
  depth = 0;

  constructor(
    readonly fields: HashValue,
    private readonly tiedHash: HashValue,
    readonly parent: Handle | undefined,
  ) {
    this.status = parent?.parent ? parent.status : { changes: 0 };
    this.implementor = stashNamed(toCharacters(fields.get("ImplementorClass")));
    handles.set(fields, this);
  }

  get type(): "dr" | "db" | "st" {
    return this.parent ? (this.parent.parent ? "st" : "db") : "dr";
  }

  /** The inner hash may outlive it. */
  get outer(): HashValue {
    return this.tiedHash.count > 0 && this.tiedHash.count < IMMORTAL / 2 ? this.tiedHash : this.fields;
  }

  is(attribute: string): boolean {
    return isTrue(this.fields.get(attribute));
  }

  children(): Handle[] {
    const list = this.fields.get("ChildHandles");
    return list instanceof ArrayValue ? list.values().flatMap((child) => findHandle(child) ?? []) : [];
  }
}

const handles = new WeakMap<HashValue, Handle>();

/** The handle that `$DBI::err` and its like speak of. */
export const latest: { handle?: Handle } = {};

export function findHandle(value: Value): Handle | undefined {
  return value instanceof HashValue ? (handles.get(value) ?? handles.get(tied(value) as HashValue)) : undefined;
}

export function handleOf(value: Value): Handle {
  return findHandle(value) ?? fail(`${toCharacters(value ?? "undef")} is not a DBI handle`);
}
