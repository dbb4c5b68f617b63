// The OpenSSL that Node itself is linked with. Its objects are their addresses, which are numbers.

import { errno } from "../errno.ts";
import { type CFunction, type CValue, cFunction, cString, foreign } from "./libc.ts";

/** `p` is an address, `s` a string of bytes or an array, `i` an `int`, `l` a `long`, `u` an unsigned one and `v` nothing. */
const TYPES: Record<string, string> = { p: "size_t", s: "void *", i: "int", l: "long", u: "ulong", v: "void" };

const bound = new Map<string, CFunction>();

/** Calls the function of this name, whose `signature` has a letter for the result and then one for each operand. */
export function openssl(name: string, signature: string, ...operands: CValue[]): number {
  let call = bound.get(name + signature);
  if (!call) {
    const [result, ...parameters] = Array.from(signature, (letter) => TYPES[letter]);
    bound.set(name + signature, (call = cFunction(`${result} ${name}(${parameters})`)));
  }
  return call(...operands.map((operand) => (typeof operand === "string" ? cString(operand) : operand)));
}

/** The same for a call that reads or writes, and so may leave an `errno`. */
export function transfer(name: string, signature: string, ...operands: CValue[]): number {
  foreign().errno(errno.number);
  const result = openssl(name, signature, ...operands);
  if (result <= 0) errno.number = foreign().errno();
  return result;
}

export function bytesAt(address: number, size: number): string {
  return size > 0 ? Buffer.from(foreign().view(BigInt(address), size)).toString("latin1") : "";
}

export function stringAt(address: number): string | undefined {
  return address === 0 ? undefined : bytesAt(address, openssl("strlen", "up", address));
}

export function storeAt(address: number, bytes: Uint8Array): void {
  openssl("memcpy", "ppsu", address, bytes, bytes.length);
}

/** The address of a C function that calls `action`. It lasts as long as the process. */
export function callback(signature: string, action: (...operands: number[]) => number): number {
  const [result, ...parameters] = Array.from(signature, (letter) => TYPES[letter]);
  return Number(foreign().register(action, foreign().pointer(foreign().proto(result, parameters))));
}

/** Lends `action` a `BIO` in memory, which starts with these bytes. */
export function inMemory<T>(bytes: string, action: (bio: number) => T): T {
  const bio = openssl("BIO_new", "pp", openssl("BIO_s_mem", "p"));
  try {
    if (bytes !== "") openssl("BIO_write", "ipsi", bio, bytes, bytes.length);
    return action(bio);
  } finally {
    openssl("BIO_free", "ip", bio);
  }
}

export function errorString(code: number | bigint): string {
  const text = Buffer.alloc(256);
  openssl("ERR_error_string_n", "vusu", code, text, text.length);
  return text.toString("latin1", 0, text.indexOf(0));
}
