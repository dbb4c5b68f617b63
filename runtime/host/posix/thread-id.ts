import { libc } from "./libc.ts";

let address: number | undefined;

/**
 * Where the C library has the id of the thread that runs Perl, which the system renews in a child. The number of a thread's clock
 * is made of that id, so this asks for the clock of a thread in which each field holds its own offset.
 */
export function threadIdAddress(): number {
  if (address !== undefined) return address;
  const offsets = Int32Array.from({ length: 512 }, (_, index) => 4 * index);
  const clock = new Int32Array(1);
  libc.pthread_getcpuclockid(offsets, clock);
  return (address = libc.pthread_self() + ~(clock[0] >> 3));
}
