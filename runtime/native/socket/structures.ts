// The structures that C's socket functions take, as strings of bytes.

import type { Native } from "../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { isWide } from "../../values/text.ts";
import { LIST, type Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { warnCaller } from "../pragma-warnings.ts";

export const FAMILIES = { UNIX: 1, INET: 2, INET6: 10 };
const PATH_SIZE = 108;

export function bytesFor(name: string, value: Value, size: number): string {
  if (value === undefined && name !== "inet_ntoa") fail(`Undefined address for Socket::${name}`);
  const bytes = toCharacters(value);
  if (isWide(bytes)) fail(`Wide character in Socket::${name}`);
  return bytes.length === size
    ? bytes
    : fail(`Bad arg length for Socket::${name}, length is ${bytes.length}, should be ${size}`);
}

export function familyIn(bytes: string): number {
  return bytes.charCodeAt(0) + 256 * bytes.charCodeAt(1);
}

function structureFor(name: string, value: Value, size: number, family: number): string {
  const bytes = bytesFor(name, value, size);
  return familyIn(bytes) === family
    ? bytes
    : fail(`Bad address family for Socket::${name}, got ${familyIn(bytes)}, should be ${family}`);
}

/** In network order. */
function bytesOf(value: Value, size: number): string {
  const number = toInteger(value ?? 0);
  return Array.from({ length: size }, (_, index) =>
    String.fromCharCode((number >> (8 * (size - 1 - index))) & 255),
  ).join("");
}

function numberIn(bytes: string): number {
  return Array.from(bytes).reduce((sum, byte) => 256 * sum + byte.charCodeAt(0), 0);
}

function reversed(bytes: string): string {
  return Array.from(bytes).reverse().join("");
}

export function internetAddress(port: Value, address: string, scope?: Value, flow?: Value): string {
  return address.length === 4
    ? `\x02\0${bytesOf(port, 2)}${address}`.padEnd(16, "\0")
    : `\x0a\0${bytesOf(port, 2)}${bytesOf(flow, 4)}${address}${reversed(bytesOf(scope, 4))}`;
}

/** The port and the address, and for IPv6 the scope and the flow. */
export function partsOf(bytes: string): [number, string, ...number[]] {
  const port = numberIn(bytes.slice(2, 4));
  if (familyIn(bytes) === FAMILIES.INET) return [port, bytes.slice(4, 8)];
  return [port, bytes.slice(8, 24), numberIn(reversed(bytes.slice(24))), numberIn(bytes.slice(4, 8))];
}

function unpacker(name: string, size: number, family: number): Native {
  return ([packed], context) => {
    const parts = partsOf(structureFor(name, packed, size, family));
    return context === LIST ? parts : parts[1];
  };
}

/** One function that unpacks in list context and packs otherwise. Each way takes its own number of arguments. */
function either(pack: Native, unpack: Native, usage: [packing: string, unpacking: string], most: number): Native {
  return (values, context, args) => {
    const unpacks = context === LIST;
    const [least, greatest] = unpacks ? [1, 1] : [Math.min(2, most), most];
    if (values.length < least || values.length > greatest) fail(`usage:   ${usage[+unpacks]}`);
    return (unpacks ? unpack : pack)(values, context, args);
  };
}

function portFor(name: string, port: Value): Value {
  const number = toInteger(port ?? 0);
  if (number > 0xffff)
    warnIf("misc", `Port number above 0xFFFF, will be truncated to ${number & 0xffff} for Socket::${name}`, true);
  return number;
}

const packInternet: Native = ([port, address]) =>
  internetAddress(portFor("pack_sockaddr_in", port), bytesFor("pack_sockaddr_in", address, 4));
const unpackInternet = unpacker("unpack_sockaddr_in", 16, FAMILIES.INET);

const packInternet6: Native = ([port, address, scope, flow]) =>
  internetAddress(portFor("pack_sockaddr_in6", port), bytesFor("pack_sockaddr_in6", address, 16), scope, flow);
const unpackInternet6 = unpacker("unpack_sockaddr_in6", 28, FAMILIES.INET6);

const packLocal: Native = ([path]) => {
  const bytes = path === undefined ? fail("Undefined path for Socket::pack_sockaddr_un") : toCharacters(path);
  if (bytes.length > PATH_SIZE) {
    const complaint = `Path length (${bytes.length}) is longer than maximum supported length (${PATH_SIZE})`;
    warnIf("misc", `${complaint} and will be truncated`, true);
  }
  const isAbstract = bytes.length > 1 && bytes[0] === "\0";
  return `\x01\0${bytes.slice(0, PATH_SIZE).padEnd(isAbstract ? 0 : PATH_SIZE, "\0")}`;
};

/** The system gives only as much of the structure as is in use. A name that starts with NUL is abstract, and all of that. */
const unpackLocal: Native = ([packed]) => {
  const size = packed === undefined ? 0 : toCharacters(packed).length;
  return structureFor("unpack_sockaddr_un", packed, size, FAMILIES.UNIX)
    .slice(2, 2 + PATH_SIZE)
    .replace(/^([^\0]+).*/s, "$1");
};

const sockaddrIn = either(
  packInternet,
  unpackInternet,
  ["sin_sv = sockaddr_in(port,iaddr))", "(port,iaddr) = sockaddr_in(sin_sv)"],
  2,
);

export const STRUCTURES: Record<string, Native> = {
  sockaddr_family([packed]) {
    const bytes = toCharacters(packed);
    if (bytes.length >= 2) return familyIn(bytes);
    fail(`Bad arg length for Socket::sockaddr_family, length is ${bytes.length}, should be at least 2`);
  },
  pack_sockaddr_in: packInternet,
  unpack_sockaddr_in: unpackInternet,
  sockaddr_in(values, context, args) {
    if (values.length !== 6 || context === LIST) return sockaddrIn(values, context, args);
    // Perl 4's form: a family, a port and the four bytes of an address.
    warnCaller("Socket", "6-ARG sockaddr_in call is deprecated");
    return internetAddress(
      values[1],
      values
        .slice(2)
        .map((byte) => bytesOf(byte, 1))
        .join(""),
    );
  },
  pack_sockaddr_in6: packInternet6,
  unpack_sockaddr_in6: unpackInternet6,
  sockaddr_in6: either(
    packInternet6,
    unpackInternet6,
    [
      "sin6_sv = sockaddr_in6(port,in6addr,[scope_id,[flowinfo]])",
      "(port,in6addr,scope_id,flowinfo) = sockaddr_in6(sin6_sv)",
    ],
    4,
  ),
  pack_sockaddr_un: packLocal,
  unpack_sockaddr_un: unpackLocal,
  sockaddr_un: either(
    packLocal,
    unpackLocal,
    ["sun_sv = sockaddr_un(filename)", "(filename) = sockaddr_un(sun_sv)"],
    1,
  ),
};

function quads(name: string, ...addresses: Value[]): string {
  return addresses.map((address) => bytesFor(name, address, 4)).join("");
}

export const MULTICAST_REQUESTS: Record<string, Native> = {
  pack_ip_mreq: ([group, local]) => quads("pack_ip_mreq", group, local ?? "\0\0\0\0"),
  unpack_ip_mreq: ([packed]) => bytesFor("unpack_ip_mreq", packed, 8).match(/.{4}/gs) as string[],
  pack_ip_mreq_source: ([group, source, local]) => quads("pack_ip_mreq_source", group, local ?? "\0\0\0\0", source),
  unpack_ip_mreq_source([packed]) {
    const [group, local, source] = bytesFor("unpack_ip_mreq_source", packed, 12).match(/.{4}/gs) as string[];
    return [group, source, local];
  },
  pack_ipv6_mreq: ([group, index]) => bytesFor("pack_ipv6_mreq", group, 16) + reversed(bytesOf(index, 4)),
  unpack_ipv6_mreq([packed]) {
    const bytes = bytesFor("unpack_ipv6_mreq", packed, 20);
    return [bytes.slice(0, 16), numberIn(reversed(bytes.slice(16)))];
  },
};
