// Stopping the other threads of the process, and starting copies of them in its child. A signal makes each save its registers on
// its own stack, so in the child a new thread only has to return from that signal.

import { EAGAIN, EINTR } from "../errno.ts";
import { type Operand, Routine, Word } from "./routine.ts";
import { syscallMachine } from "./syscall-machine.ts";
import { threadIdAddress } from "./thread-id.ts";

/** The C library keeps it for cancelling threads, which Node never does, and lets none block it. */
const SIGNAL = 32;
const [SA_SIGINFO, SA_RESTORER, SI_QUEUE] = [4, 0x4000000, -1];
const [FUTEX_WAIT, FUTEX_CMP_REQUEUE, FUTEX_WAKE_OP] = [128, 132, 133];
/** The flags of `pthread_create`, and those of `fork`. */
const [AS_THREAD, AS_PROCESS] = [0x3d0f00, 0x200011];
/** Has the system put a new thread's id where the C library keeps it. */
const CLONE_CHILD_SETTID = 0x1000000;
const PATIENCE_NANOSECONDS = 50e6;

/** The words of a `struct thread`. */
const [RESULT, FRAME, POINTER, ID_ADDRESS] = [0, 1, 2, 3];

interface Thread {
  id: number;
  record: Word;
  steps: Word;
  /** 1 until it has stopped. */
  running: Word;
  idOfCopy: Word;
}

/** A thread may still be in the routine that let it go, until the next has stopped it. */
const routines: Routine[] = [];

/** The other threads, for one routine. */
export class OtherThreads {
  readonly routine: Routine = new Routine();
  private readonly threads: Thread[];
  /** They wait for as long as it is 1. */
  private readonly held = this.routine.words(1);
  /** 0 if one has ended meanwhile, or could not be signalled. */
  private readonly complete = this.routine.words(1);
  private readonly resume = new Word();

  constructor(ids: number[]) {
    const { routine } = this;
    const idOffset = threadIdAddress() - syscallMachine().threadPointer;
    this.threads = ids.map((id) => {
      const steps = new Word();
      const record = routine.words(0, 0, 0, idOffset, steps);
      return { id, record, steps, running: routine.words(1), idOfCopy: routine.words(0) };
    });
  }

  /** Sets a word to 0, and wakes all that wait on it. */
  private clear(word: Word): void {
    this.routine.call("futex", word, FUTEX_WAKE_OP, this.threads.length, 0, word, 0);
  }

  private jumpUnless(word: Word, value: number, target: Word): void {
    this.routine.call("futex", word, FUTEX_CMP_REQUEUE, 0, 0, word, value);
    this.routine.jumpIf(-EAGAIN, target);
  }

  /** Goes to `failed` unless all have stopped. They must be let go either way. */
  stop(failed: Word): void {
    const { routine, threads, complete } = this;
    const { pid } = process;
    const flags = SA_SIGINFO | (process.arch === "x64" ? SA_RESTORER : 0);
    const formerAction = routine.words(0, 0, 0, 0);
    routine.call("rt_sigaction", SIGNAL, routine.words(syscallMachine().handler, flags, 0, -1), formerAction, 8);
    for (const { id, record, running } of threads) {
      const sent = new Word();
      const info = routine.words(SIGNAL, SI_QUEUE >>> 0, 0, record, ...Array(12).fill(0));
      routine.call("rt_tgsigqueueinfo", pid, id, SIGNAL, info);
      routine.jumpIf(0, sent);
      this.clear(running);
      this.clear(complete);
      routine.place(sent);
    }
    const patience = routine.words(0, PATIENCE_NANOSECONDS);
    for (const { id, running } of threads) {
      const stopped = new Word();
      const again = routine.place();
      routine.call("futex", running, FUTEX_WAIT, 1, patience);
      this.jumpUnless(running, 1, stopped);
      routine.call("tgkill", pid, id, 0);
      routine.jumpIf(0, again);
      this.clear(complete);
      routine.place(stopped);
    }
    routine.call("rt_sigaction", SIGNAL, formerAction, 0, 8);
    this.jumpUnless(complete, 1, failed);
  }

  letGo(): void {
    this.clear(this.held);
  }

  private clone(flags: number, stack: Operand, id: Operand, pointer: Operand, idAddress: Operand): Word {
    const last = process.arch === "x64" ? [idAddress, pointer] : [pointer, idAddress];
    return this.routine.call("clone", flags, stack, id, ...last);
  }

  /** The C library's `fork` would take the stacks of the others for free ones. */
  forkWithout(): Word {
    return this.clone(AS_PROCESS | CLONE_CHILD_SETTID, 0, 0, 0, threadIdAddress());
  }

  /** One that was not waiting in a system call may hold a lock, which knows it by its old id. So the C library is left with that. */
  startCopies(): void {
    const { routine } = this;
    for (const { record, idOfCopy } of this.threads) {
      const [busy, started] = [new Word(), new Word()];
      const start = (flags: number): void => {
        const [frame, pointer, idAddress] = [FRAME, POINTER, ID_ADDRESS].map((field) => ({ at: record.plus(field) }));
        this.clone(flags, frame, idOfCopy, pointer, idAddress);
        routine.jumpIf(0, this.resume);
      };
      this.jumpUnless(record.plus(RESULT), -EINTR, busy);
      start(AS_THREAD | CLONE_CHILD_SETTID);
      routine.jump(started);
      routine.place(busy);
      start(AS_THREAD);
      routine.place(started);
    }
  }

  /** Adds the steps that the others take, and runs the routine. */
  run(): void {
    const { routine, held, resume } = this;
    for (const { running, steps } of this.threads) {
      routine.place(steps);
      this.clear(running);
      const again = routine.place();
      routine.call("futex", held, FUTEX_WAIT, 1, 0);
      this.jumpUnless(held, 1, resume);
      routine.jump(again);
    }
    routine.place(resume);
    routine.call("rt_sigreturn");
    if (routines.push(routine) > 2) routines.shift();
    routine.run();
  }

  /** What the routine found, unless it failed to stop them. The id of a copy that could not be started is 0. */
  found(): { id: number; idOfCopy: number; idAddress: number; wasWaiting: boolean }[] | undefined {
    const { routine } = this;
    if (!routine.read(this.complete)) return undefined;
    return this.threads.map(({ id, record, idOfCopy }) => ({
      id,
      idOfCopy: routine.read(idOfCopy),
      idAddress: routine.read(record.plus(ID_ADDRESS)),
      wasWaiting: routine.read(record.plus(RESULT)) === -EINTR,
    }));
  }
}
