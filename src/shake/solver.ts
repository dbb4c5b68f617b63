// Finds the least fixed point: a task runs again whenever a cell that it has read grows.

import { type Atom, current, marked, NOTHING, NUMBER, STRING, type Thing, type Value } from "./atoms.ts";

/** The bundle has something that the analysis cannot follow, and so is left as it is. */
export class Unfollowable extends Error {}

/** In atoms handled: two seconds or so. In a program that takes more, nearly any value seems able to get anywhere. */
const BUDGET = 20_000_000;

export interface Task {
  run(): void;
  isQueued?: boolean;
}

/** All that a variable, a field or a result may ever be. */
export class Cell {
  value: Value = NOTHING;
  /** What was written last, which the next pass is likely to write again. */
  written: Value = NOTHING;
  readers: Set<Task> | undefined = undefined;
  lastReader: Task | undefined = undefined;

  /** With `keepsApart`, things that meet in it are not merged. */
  constructor(public keepsApart = false) {}
}

/** With more numbers or strings than this, a cell may hold any. */
const MOST_CONSTANTS = 8;
const MOST_NESTED = 12;

function widened(atoms: Atom[], [any]: Value): Atom[] {
  const others = atoms.filter(({ kind }) => kind !== any.kind);
  const count = atoms.length - others.length;
  return count > MOST_CONSTANTS || (count > 1 && atoms.includes(any)) ? [...others, any] : atoms;
}

export class Solver {
  private queue: Task[] = [];
  private running: Task | undefined;
  private nesting = 0;
  private work = 0;

  constructor(private readonly merge: (kept: Thing, other: Thing) => void) {}

  schedule(task: Task): void {
    if (task.isQueued) return;
    task.isQueued = true;
    this.queue.push(task);
  }

  /** Runs a new task at once if the stack allows, since whoever needs its result would have to start again. */
  start(task: Task): void {
    if (this.nesting >= MOST_NESTED) return this.schedule(task);
    const outer = this.running;
    this.nesting++;
    this.running = task;
    task.run();
    this.running = outer;
    this.nesting--;
  }

  solve(): void {
    while (this.queue.length > 0) {
      const round = this.queue;
      this.queue = [];
      for (const task of round) {
        task.isQueued = false;
        this.running = task;
        task.run();
      }
    }
  }

  private spend({ length }: Value): void {
    this.work += length + 1;
    if (this.work > BUDGET) throw new Unfollowable("Too much work");
  }

  read(cell: Cell): Value {
    this.spend(cell.value);
    if (cell.lastReader !== this.running) (cell.readers ??= new Set()).add((cell.lastReader = this.running as Task));
    return cell.value;
  }

  wake(cell: Cell | undefined): void {
    if (cell?.readers === undefined) return;
    for (const reader of cell.readers) this.schedule(reader);
    cell.readers = cell.lastReader = undefined;
  }

  write(cell: Cell, value: Value): void {
    if (value === cell.written) return;
    cell.written = value;
    this.spend(cell.value);
    const mark = marked(cell.value);
    const isCovered = (atom: Atom): boolean =>
      current(atom).mark === mark ||
      (atom.kind === "string" && STRING[0].mark === mark) ||
      (atom.kind === "number" && NUMBER[0].mark === mark);
    if (value.every(isCovered)) return;
    const atoms = [...cell.value];
    const merging: [Atom, Atom][] = [];
    for (const atom of value.filter((one) => !isCovered(one))) {
      const kin = atom.merges && !cell.keepsApart && atoms.find(({ kind }) => kind === atom.kind);
      if (kin) merging.push([kin, atom]);
      else atoms.push(atom);
    }
    if (atoms.length > cell.value.length) {
      cell.value = widened(widened(atoms, STRING), NUMBER);
      this.wake(cell);
    }
    for (const [kin, atom] of merging) this.merge(kin as Thing, atom as Thing);
  }
}
