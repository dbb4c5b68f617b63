// Stopping the other threads of the process, and starting copies of them in its child. A signal makes each save its registers on
// its own stack, so in the child a new thread only has to return from that signal.

import { EAGAIN, EINTR } from "../errno.ts";
import { foreign } from "./libc.ts";
import { type Operand, type Routine, Word } from "./routine.ts";
import { syscallMachine } from "./syscall-machine.ts";
import { threadIdAddress } from "./thread-id.ts";

/** The C library keeps it for cancelling threads, which Node never does, and lets none block it. */
const SIGNAL = 32;
const [SA_SIGINFO, SA_RESTORER, SI_QUEUE] = [4, 0x4000000, -1];
const [FUTEX_WAIT, FUTEX_WAKE, FUTEX_CMP_REQUEUE, FUTEX_WAKE_OP] = [128, 129, 132, 133];
/** The flags of `pthread_create`, and those of `fork`. */
const [AS_THREAD, AS_PROCESS] = [0x3d0f00, 0x1200011];
/** What a thread's first word holds until it has answered. */
const UNANSWERED = 0x7fffffff;
const PATIENCE_NANOSECONDS = 50e6;

/** The other threads, for one routine. */
export class OtherThreads {
  /** The `struct thread` of each, whose first word it waits on while it is stopped. */
  private readonly threads: { id: number; record: Word; steps: Word }[];
  private readonly resume = new Word();
  private readonly formerAction: Word;

  constructor(
    private readonly routine: Routine,
    ids: number[],
  ) {
    this.formerAction = routine.words(0, 0, 0, 0);
    const idOffset = threadIdAddress() - syscallMachine().threadPointer;
    this.threads = ids.map((id) => {
      const steps = new Word();
      return { id, steps, record: routine.words(UNANSWERED, 0, 0, idOffset, steps) };
    });
  }

  /** Sets the word to 0, and wakes the thread if it waits on that. */
  private release(record: Word): void {
    this.routine.call("futex", record, FUTEX_WAKE_OP, 1, 0, record, 0);
  }

  /**
   * Goes to `busy` unless each was waiting in a system call. One that was not may hold a lock, which would not know it by the id
   * of its copy.
   */
  stop(busy: Word): void {
    const { routine, threads } = this;
    const { pid } = process;
    const patience = routine.words(0, PATIENCE_NANOSECONDS);
    const action = routine.words(
      syscallMachine().handler,
      SA_SIGINFO | (process.arch === "x64" ? SA_RESTORER : 0),
      0,
      -1,
    );
    routine.call("rt_sigaction", SIGNAL, action, this.formerAction, 8);
    for (const { id, record } of threads) {
      const sent = new Word();
      routine.call(
        "rt_tgsigqueueinfo",
        pid,
        id,
        SIGNAL,
        routine.words(SIGNAL, SI_QUEUE >>> 0, 0, record, ...Array(12).fill(0)),
      );
      routine.jumpIf(0, sent);
      this.release(record);
      routine.place(sent);
    }
    for (const { id, record } of threads) {
      const answered = new Word();
      const again = routine.place();
      routine.call("futex", record, FUTEX_WAIT, UNANSWERED, patience);
      routine.jumpIf(-EAGAIN, answered);
      // A thread that has ended will never answer.
      routine.call("tgkill", pid, id, 0);
      routine.jumpIf(0, again);
      routine.place(answered);
    }
    routine.call("rt_sigaction", SIGNAL, this.formerAction, 0, 8);
    for (const { record } of threads) {
      routine.call("futex", record, FUTEX_CMP_REQUEUE, 0, 0, record, -EINTR);
      routine.jumpIf(-EAGAIN, busy);
    }
  }

  letGo(): void {
    for (const { record } of this.threads) this.release(record);
  }

  private clone(flags: number, stack: Operand, pointer: Operand, id: Operand): Word {
    return this.routine.call("clone", flags, stack, id, ...(process.arch === "x64" ? [id, pointer] : [pointer, id]));
  }

  /** The C library's `fork` would take the stacks of the others for free ones. */
  forkWithout(): Word {
    return this.clone(AS_PROCESS, 0, 0, threadIdAddress());
  }

  startCopies(): void {
    for (const { record } of this.threads) {
      this.clone(AS_THREAD, { at: record.plus(1) }, { at: record.plus(2) }, { at: record.plus(3) });
      this.routine.jumpIf(0, this.resume);
    }
  }

  /** In the child, once the routine has run. A copy that could not be started has kept the id of its original. */
  idsOfCopies(): number[] {
    const idAt = (address: number): number => new Int32Array(foreign().view(BigInt(address), 4))[0];
    return this.threads.map(({ record }) => idAt(this.routine.read(record.plus(3))));
  }

  /** Adds the steps that those threads take. */
  finish(): void {
    const { routine, resume } = this;
    for (const { record, steps } of this.threads) {
      routine.place(steps);
      routine.call("futex", record, FUTEX_WAKE, 1);
      const again = routine.place();
      routine.call("futex", record, FUTEX_WAIT, -EINTR, 0);
      routine.jumpIf(0, again);
      routine.call("rt_sigreturn");
    }
    routine.place(resume);
    routine.call("rt_sigreturn");
  }
}
