// The `local`s of an async sub hold only while it runs.

import type { Localizer } from "../../ops/async.ts";
import type { Glob } from "../../symbols/glob.ts";
import { replaceSlots, slotFor } from "../../symbols/glob-assignment.ts";
import * as local from "../../symbols/local.ts";
import type { Container } from "../../values/elements.ts";
import { release, replace, retain } from "../../values/lifetime.ts";
import type { Scalar } from "../../values/scalar.ts";
import type { Item, Value } from "../../values/value.ts";
import { exchange } from "./stacks.ts";

/** Localizes a place again, and gives it what it had. */
type Redo = () => void;

/** Holds an item until the `Redo` has run. */
function keeping<T extends Item>(item: T, redo: (item: T) => void): Redo {
  retain(item);
  return () => {
    redo(item);
    release(item);
  };
}

function noteScalar(glob: Glob): Redo {
  const { scalar } = glob;
  if (scalar.magic?.readOnly && glob.name !== "_") return () => local.localScalar(glob);
  const isSpecial = scalar.magic?.survivesLocal || scalar.magic?.localize || scalar.magic?.substitute;
  if (isSpecial && glob.name !== "_") return keeping(scalar.get(), (value) => local.localScalar(glob, true).set(value));
  return keeping(scalar, () => {
    glob.slots.scalar = replace(scalar, local.localScalar(glob, true));
  });
}

function noteArray(glob: Glob): Redo {
  return keeping(glob.array, (array) => {
    glob.slots.array = replace(array, local.localArray(glob));
  });
}

function noteHash(glob: Glob): Redo {
  const { hash } = glob;
  const pairs = "localize" in hash ? hash.keys().map((key) => [key, retain(hash.get(key))]) : [];
  return keeping(hash, () => {
    glob.slots.hash = replace(hash, local.localHash(glob));
    for (const [key, value] of pairs) release(hash.set(key, value));
  });
}

function noteGlob(glob: Glob): Redo {
  const { slots } = glob;
  slots.count++;
  return () => replaceSlots(local.localGlob(glob), slots);
}

function noteSlot(glob: Glob, assigned: Value): Redo {
  const slot = slotFor(assigned);
  if (slot !== undefined)
    return keeping(glob.slots[slot] as Value, (referent) => local.assignLocalGlob(glob, referent));
  return assigned === undefined ? (): void => {} : noteGlob(glob);
}

function noteElement(container: Container, key: Value): Redo {
  if (!container.has(key)) return () => local.deleteLocal(container, key);
  if (container.magical || container.localizeElement)
    return keeping(container.get(key), (value) => local.localElement(container, key, true).set(value));
  return keeping(container.cell(key), (cell) => {
    local.localElement(container, key, true);
    container.bind(key, cell);
  });
}

function noteCell(cell: Scalar): Redo {
  retain(cell);
  return keeping(cell.get(), (value) => {
    local.localCell(cell).set(value);
    release(cell);
  });
}

/** Each takes the operands of its localizer, and notes what the place has now. */
const NOTES = new Map<Localizer, (...operands: never[]) => Redo>([
  [local.localScalar, noteScalar],
  [local.localArray, noteArray],
  [local.localHash, noteHash],
  [local.localGlob, noteGlob],
  [local.assignLocalGlob, noteSlot],
  [local.localElement, noteElement],
  [local.deleteLocal, noteElement],
  [local.localCell, noteCell],
]);

/** One `local`. What undoes it is on a save stack of its own, so that it can be undone out of turn. */
export class Local {
  private readonly saved = local.emptySaveStack();
  private redo: Redo | undefined;

  constructor(
    private readonly localizer: Localizer,
    private readonly operands: never[],
  ) {}

  private apart<T>(action: () => T): T {
    exchange(this.saved, local.saved);
    try {
      return action();
    } finally {
      exchange(this.saved, local.saved);
    }
  }

  begin(): unknown {
    return this.apart(() => this.localizer(...this.operands));
  }

  end(): void {
    this.apart(() => local.restore(0));
  }

  suspend(): void {
    this.redo = NOTES.get(this.localizer)?.(...this.operands);
    this.end();
  }

  resume(): void {
    this.apart(this.redo as Redo);
  }
}
