import { EBADF, errno, failing } from "../errno.ts";
import { fs } from "../node/bridge.ts";
import { NodeChannel } from "../node/channel.ts";
import type { Channel } from "../types.ts";

/** An address is a `bigint`, and null is NULL. The bytes of an array are passed in place. */
export type CValue = number | bigint | string | ArrayBufferView | null;
export type CFunction<Result = number> = (...operands: CValue[]) => Result;

/** The part of koffi that is used. */
interface Koffi {
  load(path: null): { func<Result>(declaration: string): CFunction<Result> };
  errno(number?: number): number;
  view(address: bigint, size: number): ArrayBuffer;
  proto(result: string, parameters: string[]): unknown;
  call(address: bigint, type: unknown, operand: number): number;
  pointer(type: unknown): unknown;
  register(callback: (...operands: never[]) => unknown, type: unknown): bigint;
}

const PACKAGE = "koffi";

let koffi: Koffi;
let symbols: ReturnType<Koffi["load"]> | undefined;

/** Looks beside the bundle or the command, and then beside the pl2js that a JavaScript program has installed. */
function findKoffi(): string | undefined {
  const { createRequire } = process.getBuiltinModule("node:module");
  const beside = (file: string, name: string): string => createRequire(fs().realpathSync(file)).resolve(name);
  const program = process.argv[1] ?? process.execPath;
  for (const origin of [() => program, () => beside(program, "pl2js/package.json")]) {
    try {
      return beside(origin(), PACKAGE);
    } catch {}
  }
  return undefined;
}

function isSupported(): boolean {
  return process.platform === "linux" && ["x64", "arm64"].includes(process.arch);
}

/** As far as can be told without loading anything. */
export function hasLibc(): boolean {
  return isSupported() && findKoffi() !== undefined;
}

/** Gives the reason if the C library is out of reach. */
export function loadLibc(): string | undefined {
  if (symbols) return undefined;
  if (!isSupported()) return "it needs Linux on x64 or arm64";
  const path = findKoffi();
  const complaint = (state: string): string =>
    `it needs the npm package ${PACKAGE}, which ${state}. Run "npm install ${PACKAGE}"`;
  if (path === undefined) return complaint("is not installed");
  try {
    koffi = process.getBuiltinModule("node:module").createRequire(path)(path);
    symbols = koffi.load(null);
    return undefined;
  } catch (error) {
    return complaint(`does not load (${(error as Error).message.split("\n")[0]})`);
  }
}

/** Once `loadLibc` has succeeded. */
export function foreign(): Koffi {
  return koffi;
}

/** A function of the C library, or of another that Node has loaded. */
export function cFunction<Result = number>(declaration: string): CFunction<Result> {
  return (symbols as ReturnType<Koffi["load"]>).func(declaration);
}

const DECLARATIONS = {
  _exit: "void (int)",
  accept4: "int (int, void *, void *, int)",
  access: "int (void *, int)",
  bind: "int (int, void *, uint)",
  chroot: "int (void *)",
  close: "int (int)",
  connect: "int (int, void *, uint)",
  dup3: "int (int, int, int)",
  execve: "int (void *, void *, void *)",
  fcntl: "int (int, int, long)",
  flock: "int (int, int)",
  freeaddrinfo: "void (size_t)",
  gai_strerror: "size_t (int)",
  getaddrinfo: "int (void *, void *, void *, void *)",
  getnameinfo: "int (void *, uint, void *, uint, void *, uint, int)",
  getpeername: "int (int, void *, void *)",
  getpgid: "int (int)",
  getpid: "int ()",
  getrandom: "long (void *, size_t, uint)",
  getsockname: "int (int, void *, void *)",
  getsockopt: "int (int, int, int, void *, void *)",
  ioctl: "int (int, ulong, long)",
  kill: "int (int, int)",
  lchown: "int (void *, int, int)",
  listen: "int (int, int)",
  lseek: "long (int, long, int)",
  memmove: "size_t (void *, void *, size_t)",
  mkfifo: "int (void *, uint)",
  mmap: "long (void *, size_t, int, int, int, long)",
  mprotect: "int (size_t, size_t, int)",
  pipe2: "int (void *, int)",
  posix_spawn: "int (void *, void *, void *, void *, void *, void *)",
  posix_spawn_file_actions_addclose: "int (void *, int)",
  posix_spawn_file_actions_adddup2: "int (void *, int, int)",
  posix_spawn_file_actions_destroy: "int (void *)",
  posix_spawn_file_actions_init: "int (void *)",
  posix_spawnattr_init: "int (void *)",
  posix_spawnattr_setflags: "int (void *, short)",
  posix_spawnattr_setsigdefault: "int (void *, void *)",
  posix_spawnattr_setsigmask: "int (void *, void *)",
  ppoll: "int (void *, ulong, void *, void *)",
  pthread_getcpuclockid: "int (void *, void *)",
  pthread_self: "size_t ()",
  raise: "int (int)",
  read: "long (int, void *, size_t)",
  recvfrom: "long (int, void *, size_t, int, void *, void *)",
  sendto: "long (int, void *, size_t, int, void *, uint)",
  setitimer: "int (int, void *, void *)",
  setpgid: "int (int, int)",
  setsid: "int ()",
  setsockopt: "int (int, int, int, void *, uint)",
  shutdown: "int (int, int)",
  sigaction: "int (int, void *, void *)",
  sigprocmask: "int (int, void *, void *)",
  socket: "int (int, int, int)",
  socketpair: "int (int, int, int, void *)",
  ttyname_r: "int (int, void *, size_t)",
  usleep: "int (uint)",
  uv_backend_fd: "int (size_t)",
  uv_default_loop: "size_t ()",
  uv_loop_fork: "int (size_t)",
  waitpid: "int (int, void *, int)",
  write: "long (int, void *, size_t)",
};

type Name = keyof typeof DECLARATIONS;

/** Each function is looked up when it is first named. */
export const libc = /* @__PURE__ */ new Proxy({} as Record<Name, CFunction>, {
  get: (known, name: Name) => (known[name] ??= cFunction(DECLARATIONS[name].replace("(", `${name}(`))),
});

/** Passes on the result of the last call, and its `errno` if it failed. */
export function checked(result: number): number {
  if (result < 0) errno.number = koffi.errno();
  return result;
}

export function cString(bytes: string): Buffer {
  return Buffer.from(`${bytes}\0`, "latin1");
}

/** Good for as long as something else refers to the array. */
export function addressOf(array: ArrayBufferView): number {
  // Asking for the buffer moves a small array out of the collector's heap.
  array.buffer;
  return libc.memmove(array, array, 0);
}

/** A `char *[]`, followed by the strings that it points to. */
export function cStrings(strings: string[]): Buffer {
  let offset = 8 * (strings.length + 1);
  const block = Buffer.alloc(strings.reduce((size, string) => size + string.length + 1, offset));
  const base = addressOf(block);
  for (const [index, string] of strings.entries()) {
    block.writeBigUInt64LE(BigInt(base + offset), 8 * index);
    offset += block.write(string, offset, "latin1") + 1;
  }
  return block;
}

/** The system's descriptor. A file in memory has -1, which every call refuses. */
export function fdOf(channel: Channel): number {
  return channel instanceof NodeChannel ? channel.fd : failing(EBADF, -1);
}

export const O_CLOEXEC = 0o2000000;
export const [F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_DUPFD_CLOEXEC] = [1, 2, 3, 4, 1030];
