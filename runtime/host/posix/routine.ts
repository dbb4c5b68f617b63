import { EBADF } from "../errno.ts";
import { addressOf } from "./libc.ts";
import { syscallMachine } from "./syscall-machine.ts";

/** The number of each system call on x64, and on arm64. */
const CALLS = {
  clone: [56, 220],
  close: [3, 57],
  dup3: [292, 24],
  epoll_create1: [291, 20],
  epoll_ctl: [233, 21],
  eventfd2: [290, 19],
  futex: [202, 98],
  madvise: [28, 233],
  rt_sigaction: [13, 134],
  rt_sigreturn: [15, 139],
  rt_tgsigqueueinfo: [297, 240],
  tgkill: [234, 131],
};

const OPERANDS = 6;
const STEP_WORDS = OPERANDS + 4;
const END = -1;
/** No call gives it. */
const NEVER = -4096;

/** A word of a routine's memory, or the start of a step. */
export class Word {
  /** Among the words of data, or once it is placed, among those of the steps. */
  index = 0;
  isStep = false;

  plus(count: number): Word {
    return Object.assign(new Word(), { index: this.index + count });
  }
}

/** A `Word` stands for its address. */
type Datum = number | bigint | Word;
/** `{ at }` is what a word holds when the step is taken. */
export type Operand = Datum | { at: Word };

interface Step {
  number: number;
  operands: Word[];
  result: Word;
  expected: number;
  target: Word | number;
}

/** System calls to be made in one go: see `syscall-machine.ts`. */
export class Routine {
  private readonly data: Datum[] = [0];
  private readonly steps: Step[] = [];
  private memory: BigInt64Array | undefined;

  /** Words that follow each other, with their first values. */
  words(...values: Datum[]): Word {
    return new Word().plus(this.data.push(...values) - values.length);
  }

  /** Makes a label stand for the next step. */
  place(label: Word = new Word()): Word {
    return Object.assign(label, { index: this.steps.length * STEP_WORDS, isStep: true });
  }

  /** Gives the word that will hold the result, or minus the `errno`. */
  call(name: keyof typeof CALLS, ...operands: Operand[]): Word {
    return this.add(CALLS[name][process.arch === "x64" ? 0 : 1], operands);
  }

  end(): void {
    this.add(END, []);
  }

  private add(number: number, given: Operand[]): Word {
    const operands = given.map((operand) =>
      typeof operand === "object" && "at" in operand ? operand.at : this.words(operand),
    );
    const result = this.words(0);
    this.steps.push({ number, operands, result, expected: NEVER, target: 0 });
    return result;
  }

  /** For the call that was added last. */
  jumpIf(expected: number, target: Word): void {
    Object.assign(this.steps.at(-1) as Step, { expected, target });
  }

  jump(target: Word): void {
    this.call("close", -1);
    this.jumpIf(-EBADF, target);
  }

  /** Starts with the first step. */
  run(): void {
    const zero = new Word();
    const words = this.data.slice();
    for (const { number, operands, result, expected, target } of this.steps) {
      words.push(number);
      for (let index = 0; index < OPERANDS; index++) words.push(operands[index] ?? zero);
      words.push(result, expected, target);
    }
    const memory = (this.memory = new BigInt64Array(words.length));
    const base = addressOf(memory);
    const steps = base + 8 * this.data.length;
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      memory[index] = BigInt(word instanceof Word ? (word.isStep ? steps : base) + 8 * word.index : word);
    }
    syscallMachine().run(steps);
  }

  /** Once it has run. */
  read({ index }: Word): number {
    return Number((this.memory as BigInt64Array)[index]);
  }
}
