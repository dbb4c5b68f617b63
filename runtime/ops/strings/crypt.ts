import { md5 } from "@noble/hashes/legacy.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import type { CHash } from "@noble/hashes/utils.js";
import desCrypt from "unix-crypt-td-js";
import { fromUnits, toByteArray } from "../../values/code-points.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { Value } from "../../values/value.ts";
import { operandBytes } from "./operands.ts";

// The schemes of crypt(3) that old password files use: DES, MD5 (`$1$`), SHA-256 (`$5$`) and SHA-512 (`$6$`).

const ALPHABET = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

type Hash = (bytes: string) => string;

function onBytes(algorithm: CHash): Hash {
  return (bytes) => fromUnits(algorithm(toByteArray(bytes)));
}

function cycled(bytes: string, length: number): string {
  return "".padEnd(length, bytes);
}

/** One string for each bit of a number, lowest first. */
function byBits(number: number, one: string, zero: string): string {
  return number === 0 ? "" : (number & 1 ? one : zero) + byBits(number >> 1, one, zero);
}

function stretch(hash: Hash, start: string, password: string, salt: string, rounds: number): string {
  let digest = start;
  for (let round = 0; round < rounds; round++) {
    const middle = (round % 3 ? salt : "") + (round % 7 ? password : "");
    digest = hash(round & 1 ? password + middle + digest : digest + middle + password);
  }
  return digest;
}

/** Each group of byte indexes is a big-endian number, written from its lowest six bits up. */
function spell(digest: string, groups: number[][]): string {
  let text = "";
  for (const group of groups) {
    const number = group.reduce((sum, index) => (sum << 8) | digest.charCodeAt(index), 0);
    for (let digit = 0; digit <= group.length; digit++) text += ALPHABET[(number >> (6 * digit)) & 63];
  }
  return text;
}

function md5Crypt(password: string, salt: string): string {
  const hash = onBytes(md5);
  const mixed = cycled(hash(password + salt + password), password.length);
  const start = hash(`${password}$1$${salt}${mixed}${byBits(password.length, "\0", password[0])}`);
  const groups = [0, 1, 2, 3, 4].map((first) => [first, first + 6, first === 4 ? 5 : first + 12]);
  return spell(stretch(hash, start, password, salt, 1000), [...groups, [11]]);
}

function shaCrypt(password: string, salt: string, rounds: number, long: boolean): string {
  const hash = onBytes(long ? sha512 : sha256);
  const { length } = password;
  const mixed = hash(password + salt + password);
  const start = hash(password + salt + cycled(mixed, length) + byBits(length, mixed, password));
  const passwordRun = cycled(hash(password.repeat(length)), length);
  const saltRun = cycled(hash(salt.repeat(16 + start.charCodeAt(0))), salt.length);
  const third = long ? 21 : 10;
  const groups = Array.from({ length: third }, (_, first) =>
    [0, 1, 2].map((place) => first + third * ((place + first * (long ? 1 : 2)) % 3)),
  );
  return spell(stretch(hash, start, passwordRun, saltRun, rounds), [...groups, long ? [63] : [31, 30]]);
}

export function crypt(text: Value, setting: Value): string {
  const [password] = operandBytes(text, "crypt").split("\0");
  const settings = toCharacters(setting, "crypt");
  const [, scheme, option = "", rounds = 5000, salt] = /^\$(\w+)\$(rounds=(\d+)\$)?([^$]*)/.exec(settings) ?? [];
  if (scheme === "1") return `$1$${salt.slice(0, 8)}$${md5Crypt(password, salt.slice(0, 8))}`;
  if (scheme === "5" || scheme === "6") {
    const digest = shaCrypt(password, salt.slice(0, 16), Number(rounds), scheme === "6");
    return `$${scheme}$${option}${salt.slice(0, 16)}$${digest}`;
  }
  if (scheme) fail(`The $${scheme}$ scheme of crypt is not supported by pl2js`);
  if (/^[\dA-Za-z./]{2}/.test(settings)) return desCrypt(password, settings.slice(0, 2));
  return settings.startsWith("*0") ? "*1" : "*0";
}
