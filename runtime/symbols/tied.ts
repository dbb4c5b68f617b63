import { release } from "../values/lifetime.ts";
import { Scalar } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";

const cells = new WeakMap<object, Scalar>();

/**
 * The object behind each tied cell, array, hash or handle (keyed by the glob's `io`). It lies in a cell, which a program
 * can reach through `tied`, to weaken it or to put another object there.
 */
export const ties = {
  has: (tied: object): boolean => cells.has(tied),
  get: (tied: object): Value => cells.get(tied)?.get(),
  cell: (tied: object): Scalar | undefined => cells.get(tied),
  set(tied: object, object: Value): void {
    const old = cells.get(tied);
    cells.set(tied, new Scalar(object));
    release(old);
  },
  /** For a variable that is being freed. */
  release: (tied: object): void => release(cells.get(tied)),
  /** Leaves the cell's count to the caller. */
  delete: (tied: object): boolean => cells.delete(tied),
};
