// For the two things that must happen where no JavaScript may run: noting a signal, and copying threads.

import { foreign, libc } from "./libc.ts";

/** Instructions in hexadecimal, for each processor. */
export type MachineCode = Record<"x64" | "arm64", string[]>;

const PAGE_SIZE = 4096;
const [READ_WRITE, READ_EXECUTE, PRIVATE_ANONYMOUS] = [3, 5, 0x22];

/** Puts code at the start of a new page, and lets `fill` put data after it. Gives its address. */
export function install(code: MachineCode, fill?: (page: Buffer) => void): number {
  const address = libc.mmap(null, PAGE_SIZE, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0);
  const page = Buffer.from(foreign().view(BigInt(address), PAGE_SIZE));
  page.write(code[process.arch as keyof MachineCode].join(""), "hex");
  fill?.(page);
  if (libc.mprotect(address, PAGE_SIZE, READ_EXECUTE) < 0) throw new Error("The system refuses to run new code");
  return address;
}
