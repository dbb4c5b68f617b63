import { formatAddress, parseAddress6, parseDottedQuad } from "../io/system/addresses.ts";
import { findHost } from "../io/system/network-names.ts";
import { declareExports } from "../native/exporting.ts";
import { glob } from "../symbols/stash.ts";
import { defineConstants, defineNatives, type Native } from "../symbols/subs.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { isWide } from "../values/text.ts";
import { LIST, type Value } from "../values/value.ts";

// There are no sockets, but scripts that have none still use this module to convert addresses and to look names up.

const FAMILIES = { UNSPEC: 0, UNIX: 1, INET: 2, INET6: 10 };

// biome-ignore format: a table
const BY_DEFAULT = {
  SOCK_STREAM: 1, SOCK_DGRAM: 2, SOCK_RAW: 3, SOCK_RDM: 4, SOCK_SEQPACKET: 5, SOL_SOCKET: 1, SOMAXCONN: 4096,
  SO_DEBUG: 1, SO_REUSEADDR: 2, SO_TYPE: 3, SO_ERROR: 4, SO_DONTROUTE: 5, SO_BROADCAST: 6, SO_SNDBUF: 7, SO_RCVBUF: 8,
  SO_KEEPALIVE: 9, SO_OOBINLINE: 10, SO_LINGER: 13, SO_REUSEPORT: 15, SO_RCVLOWAT: 18, SO_SNDLOWAT: 19, SO_RCVTIMEO: 20,
  SO_SNDTIMEO: 21, SO_ACCEPTCONN: 30, SO_PROTOCOL: 38, SO_DOMAIN: 39, IP_TOS: 1, IP_TTL: 2, IP_HDRINCL: 3, IP_OPTIONS: 4,
  MSG_OOB: 1, MSG_PEEK: 2, MSG_DONTROUTE: 4, MSG_TRUNC: 32, MSG_DONTWAIT: 64, MSG_WAITALL: 256, MSG_NOSIGNAL: 16384,
  SHUT_RD: 0, SHUT_WR: 1, SHUT_RDWR: 2, INADDR_ANY: "\0\0\0\0", INADDR_LOOPBACK: "\x7f\0\0\x01",
  INADDR_BROADCAST: "\xff\xff\xff\xff", INADDR_NONE: "\xff\xff\xff\xff",
};

// biome-ignore format: a table
const ON_REQUEST = {
  IPPROTO_IP: 0, IPPROTO_ICMP: 1, IPPROTO_TCP: 6, IPPROTO_UDP: 17, IPPROTO_IPV6: 41, IPPROTO_RAW: 255, TCP_NODELAY: 1,
  TCP_MAXSEG: 2, IN6ADDR_ANY: "\0".repeat(16), IN6ADDR_LOOPBACK: "\x01".padStart(16, "\0"),
};

const LINE_ENDS = { CR: "\r", LF: "\n", CRLF: "\r\n" };
const PATH_SIZE = 108;

function bytesFor(name: string, value: Value, size: number): string {
  if (value === undefined && name !== "inet_ntoa") fail(`Undefined address for Socket::${name}`);
  const bytes = toCharacters(value);
  if (isWide(bytes)) fail(`Wide character in Socket::${name}`);
  return bytes.length === size
    ? bytes
    : fail(`Bad arg length for Socket::${name}, length is ${bytes.length}, should be ${size}`);
}

function familyIn(bytes: string): number {
  return bytes.charCodeAt(0) + 256 * bytes.charCodeAt(1);
}

function structureFor(name: string, value: Value, size: number, family: number): string {
  const bytes = bytesFor(name, value, size);
  return familyIn(bytes) === family
    ? bytes
    : fail(`Bad address family for Socket::${name}, got ${familyIn(bytes)}, should be ${family}`);
}

function internetFamily(name: string, value: Value): number {
  const family = toInteger(value);
  if (family === FAMILIES.INET || family === FAMILIES.INET6) return family;
  fail(`Bad address family for Socket::${name}, got ${family}, should be either AF_INET or AF_INET6`);
}

const packInternet: Native = ([port, address]) => {
  const number = toInteger(port ?? 0);
  const head = String.fromCharCode(FAMILIES.INET, 0, (number >> 8) & 255, number & 255);
  return (head + bytesFor("pack_sockaddr_in", address, 4)).padEnd(16, "\0");
};

const unpackInternet: Native = ([packed]) => {
  const bytes = structureFor("unpack_sockaddr_in", packed, 16, FAMILIES.INET);
  return [256 * bytes.charCodeAt(2) + bytes.charCodeAt(3), bytes.slice(4, 8)];
};

const packLocal: Native = ([path]) => `\x01\0${toCharacters(path).slice(0, PATH_SIZE).padEnd(PATH_SIZE, "\0")}`;

const unpackLocal: Native = ([packed]) =>
  structureFor("unpack_sockaddr_un", packed, PATH_SIZE + 2, FAMILIES.UNIX)
    .slice(2)
    .replace(/^([^\0]+).*/s, "$1");

const NATIVES: Record<string, Native> = {
  inet_aton: ([name]) => findHost(toCharacters(name), "inet_aton")?.details[2],
  inet_ntoa: ([address]) => formatAddress(bytesFor("inet_ntoa", address, 4)),
  sockaddr_family: ([packed]) => familyIn(toCharacters(packed)),
  pack_sockaddr_in: packInternet,
  unpack_sockaddr_in: unpackInternet,
  sockaddr_in: (values, context, args) => (values.length === 1 ? unpackInternet : packInternet)(values, context, args),
  pack_sockaddr_un: packLocal,
  unpack_sockaddr_un: unpackLocal,
  sockaddr_un: (values, context, args) => (context === LIST ? unpackLocal : packLocal)(values, context, args),
};

const OPTIONAL_NATIVES: Record<string, Native> = {
  inet_pton: ([family, text]) =>
    (internetFamily("inet_pton", family) === FAMILIES.INET ? parseDottedQuad : parseAddress6)(toCharacters(text)),
  inet_ntop([family, address]) {
    const [version, size] = internetFamily("inet_ntop", family) === FAMILIES.INET ? [4, 4] : [6, 16];
    const bytes = toCharacters(address);
    if (bytes.length === size) return formatAddress(bytes);
    fail(`Bad address length for Socket::inet_ntop on IPv${version}; got ${bytes.length}, should be ${size}`);
  },
};

export default function load(): void {
  const families = Object.entries(FAMILIES).flatMap(([name, number]) => [
    [`AF_${name}`, number],
    [`PF_${name}`, number],
  ]);
  const constants = { ...BY_DEFAULT, ...Object.fromEntries(families) };
  defineConstants("Socket", { ...constants, ...ON_REQUEST, ...LINE_ENDS });
  defineNatives("Socket", { ...NATIVES, ...OPTIONAL_NATIVES });
  for (const [name, text] of Object.entries(LINE_ENDS)) glob(`Socket::${name}`).scalar.set(text);
  const crlf = Object.keys(LINE_ENDS).flatMap((name) => [name, `$${name}`]);
  const byDefault = Object.keys({ ...constants, ...NATIVES });
  const onRequest = [...Object.keys({ ...ON_REQUEST, ...OPTIONAL_NATIVES }), ...crlf];
  declareExports("Socket", {
    version: "2.033",
    byDefault,
    onRequest,
    tags: { crlf, all: [...byDefault, ...onRequest] },
  });
}
