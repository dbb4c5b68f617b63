// No JavaScript may run while other threads are stopped, or missing. What must happen then is put together beforehand, as a
// routine of system calls with jumps, for this interpreter:
//
//   struct step { long number, *operands[6], *result, expected; struct step *target; };
//   void run(struct step *step) {
//     while (step->number >= 0) {
//       *step->result = syscall(step->number, *step->operands[0], ...);
//       step = *step->result == step->expected ? step->target : step + 1;
//     }
//   }
//
// It needs no stack, so a thread that a step creates goes on with the routine. A signal can draw in any other:
//
//   struct thread { long interruptedResult; void *signalFrame, *pointer; size_t idOffset; struct step *steps; };
//   void handler(int signal, siginfo_t *info, ucontext_t *context) {
//     struct thread *thread = info->si_ptr;
//     thread->signalFrame = context, thread->pointer = threadPointer(), thread->idOffset += threadPointer();
//     thread->interruptedResult = RESULT_REGISTER(context);
//     run(thread->steps);
//   }

import { foreign } from "./libc.ts";
import { install, type MachineCode } from "./machine-code.ts";

const CODE: MachineCode = {
  x64: [
    // run:
    "53", //                 push rbx
    "4889fb", //             mov rbx, rdi
    // next:
    "488b03", //             mov rax, [rbx]
    "4885c0", //             test rax, rax
    "7845", //               js done
    "488b7b08", //           mov rdi, [rbx + 8]
    "488b3f", //             mov rdi, [rdi]
    "488b7310", //           mov rsi, [rbx + 16]
    "488b36", //             mov rsi, [rsi]
    "488b5318", //           mov rdx, [rbx + 24]
    "488b12", //             mov rdx, [rdx]
    "4c8b5320", //           mov r10, [rbx + 32]
    "4d8b12", //             mov r10, [r10]
    "4c8b4328", //           mov r8, [rbx + 40]
    "4d8b00", //             mov r8, [r8]
    "4c8b4b30", //           mov r9, [rbx + 48]
    "4d8b09", //             mov r9, [r9]
    "0f05", //               syscall
    "488b4b38", //           mov rcx, [rbx + 56]
    "488901", //             mov [rcx], rax
    "483b4340", //           cmp rax, [rbx + 64]
    "488d4b50", //           lea rcx, [rbx + 80]
    "480f444b48", //         cmove rcx, [rbx + 72]
    "4889cb", //             mov rbx, rcx
    "ebb3", //               jmp next
    // done:
    "5b", //                 pop rbx
    "c3", //                 ret
    // handler:
    "488b4618", //           mov rax, [rsi + 24]
    "4889d4", //             mov rsp, rdx
    "48895008", //           mov [rax + 8], rdx
    "64488b0c2500000000", // mov rcx, fs:[0]
    "48894810", //           mov [rax + 16], rcx
    "48014818", //           add [rax + 24], rcx
    "488b5820", //           mov rbx, [rax + 32]
    "488b8a90000000", //     mov rcx, [rdx + 144]
    "488908", //             mov [rax], rcx
    "eb85", //               jmp next
    // threadPointer:
    "64488b042500000000", // mov rax, fs:[0]
    "c3", //                 ret
  ],
  arm64: [
    // run:
    "e90300aa", // mov x9, x0
    // next:
    "280140f9", // ldr x8, [x9]
    "4802f8b7", // tbnz x8, 63, done
    "208540a9", // ldp x0, x1, [x9, 8]
    "228d41a9", // ldp x2, x3, [x9, 24]
    "249542a9", // ldp x4, x5, [x9, 40]
    "000040f9", // ldr x0, [x0]
    "210040f9", // ldr x1, [x1]
    "420040f9", // ldr x2, [x2]
    "630040f9", // ldr x3, [x3]
    "840040f9", // ldr x4, [x4]
    "a50040f9", // ldr x5, [x5]
    "010000d4", // svc 0
    "218943a9", // ldp x1, x2, [x9, 56]
    "200000f9", // str x0, [x1]
    "232540f9", // ldr x3, [x9, 72]
    "29410191", // add x9, x9, 80
    "1f0002eb", // cmp x0, x2
    "6900899a", // csel x9, x3, x9, eq
    "eeffff17", // b next
    // done:
    "c0035fd6", // ret
    // handler:
    "200c40f9", // ldr x0, [x1, 24]
    "43d03bd5", // mrs x3, tpidr_el0
    "018c00a9", // stp x1, x3, [x0, 8]
    "04a441a9", // ldp x4, x9, [x0, 24]
    "8400038b", // add x4, x4, x3
    "040c00f9", // str x4, [x0, 24]
    "445c40f9", // ldr x4, [x2, 184]
    "04fc9fc8", // stlr x4, [x0]
    "e4ffff17", // b next
    // threadPointer:
    "40d03bd5", // mrs x0, tpidr_el0
    "c0035fd6", // ret
  ],
};

/** Where the labels are. */
const OFFSETS = { x64: { handler: 83, threadPointer: 127 }, arm64: { handler: 84, threadPointer: 120 } };

interface SyscallMachine {
  run(steps: number): void;
  /** Its address. */
  handler: number;
  /** That of the thread that runs Perl. */
  threadPointer: number;
}

let machine: SyscallMachine | undefined;

export function syscallMachine(): SyscallMachine {
  if (machine) return machine;
  const page = install(CODE);
  const { handler, threadPointer } = OFFSETS[process.arch as keyof MachineCode];
  const type = foreign().proto("size_t", ["size_t"]);
  const call = (address: number, operand: number): number => foreign().call(BigInt(address), type, operand);
  return (machine = {
    run: (steps) => void call(page, steps),
    handler: page + handler,
    threadPointer: call(page + threadPointer, 0),
  });
}
