// On the main thread V8 aborts when its heap is full. Just before that it calls this, in the middle of a collection:
//
//   size_t callback(char *message) { write(2, message, 15); _exit(1); }

import { cFunction } from "./libc.ts";
import { install, type MachineCode, newPage } from "./machine-code.ts";

const MESSAGE = 64;

const CODE: MachineCode = {
  x64: [
    "4889fe", //     mov rsi, rdi
    "bf02000000", // mov edi, 2
    "ba0f000000", // mov edx, 15
    "b801000000", // mov eax, SYS_write
    "0f05", //       syscall
    "bf01000000", // mov edi, 1
    "b8e7000000", // mov eax, SYS_exit_group
    "0f05", //       syscall
  ],
  arm64: [
    "e10300aa", // mov x1, x0
    "400080d2", // mov x0, 2
    "e20180d2", // mov x2, 15
    "080880d2", // mov x8, SYS_write
    "010000d4", // svc 0
    "200080d2", // mov x0, 1
    "c80b80d2", // mov x8, SYS_exit_group
    "010000d4", // svc 0
  ],
};

/** A Node that does not export these two keeps V8's own message. */
export function reportFullHeap(): void {
  try {
    const isolate = cFunction("size_t _ZN2v87Isolate10GetCurrentEv()")();
    const address = newPage();
    install(address, CODE, (page) => page.write("Out of memory!\n", MESSAGE));
    const add = cFunction("void _ZN2v87Isolate24AddNearHeapLimitCallbackEPFmPvmmES1_(size_t, size_t, size_t)");
    add(isolate, address, address + MESSAGE);
  } catch {}
}
