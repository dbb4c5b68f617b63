// A signal can arrive at any instruction, where no JavaScript may run. So its handler is machine code:
//
//   void handler(int signal) {
//     if (gettid() == *thread) pending[signal] = 1, pending[0] = 1;
//     else tkill(*thread, signal);
//   }
//
// Passing a signal on to the thread that runs Perl is what interrupts the call in which that waits.

import { cells } from "../node/client.ts";
import { addressOf } from "./libc.ts";
import { install } from "./machine-code.ts";
import { threadIdAddress } from "./thread-id.ts";

/** Where `pending` and `thread` stand after the code. */
const [PENDING, THREAD] = [64, 72];

const X64 = [
  "89fa", //           mov edx, edi
  "b8ba000000", //     mov eax, SYS_gettid
  "0f05", //           syscall
  "488b3d38000000", // mov rdi, [thread]
  "8b3f", //           mov edi, [rdi]
  "39f8", //           cmp eax, edi
  "7515", //           jne other
  "488b0523000000", // mov rax, [pending]
  "c7049001000000", // mov dword [rax + 4 * rdx], 1
  "c70001000000", //   mov dword [rax], 1
  "c3", //             ret
  "89d6", //    other: mov esi, edx
  "b8c8000000", //     mov eax, SYS_tkill
  "0f05", //           syscall
  "c3", //             ret
];

const ARM64 = [
  "e103002a", //        mov w1, w0
  "481680d2", //        mov x8, SYS_gettid
  "010000d4", //        svc 0
  "e203002a", //        mov w2, w0
  "c0010058", //        ldr x0, thread
  "000040b9", //        ldr w0, [x0]
  "1f00026b", //        cmp w0, w2
  "c1000054", //        b.ne other
  "02010058", //        ldr x2, pending
  "23008052", //        mov w3, 1
  "435821b8", //        str w3, [x2, w1, uxtw 2]
  "430000b9", //        str w3, [x2]
  "c0035fd6", //        ret
  "481080d2", // other: mov x8, SYS_tkill
  "010000d4", //        svc 0
  "c0035fd6", //        ret
];

let address: number | undefined;

export function handlerAddress(): number {
  return (address ??= install({ x64: X64, arm64: ARM64 }, (page) => {
    page.writeBigUInt64LE(BigInt(addressOf(cells())), PENDING);
    page.writeBigUInt64LE(BigInt(threadIdAddress()), THREAD);
  }));
}
