// `getaddrinfo` and `getnameinfo`: the system's, or without the POSIX host on top of the older functions that look names up.

import type { AddressInfo, Resolver } from "../../host/posix/types.ts";
import { formatAddress, parseAddress, parseAddress6 } from "../../io/system/addresses.ts";
import { findHost, gethostbyaddr, getservbyname, getservbyport } from "../../io/system/network-names.ts";
import { optionalPosix } from "../../io/system/posix.ts";
import { hashOf } from "../../symbols/dereference.ts";
import type { Native } from "../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { DualValue } from "../../values/dual.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash, type HashValue } from "../../values/hash.ts";
import { SCALAR, type Value } from "../../values/value.ts";
import { BY_DEFAULT, ON_REQUEST } from "./constants.ts";
import { FAMILIES, familyIn, internetAddress, partsOf } from "./structures.ts";

const C = { ...BY_DEFAULT, ...ON_REQUEST };

const OUTCOMES = {
  success: [0, ""],
  noName: [C.EAI_NONAME, "Name or service not known"],
  noService: [C.EAI_SERVICE, "Servname not supported for ai_socktype"],
  family: [C.EAI_FAMILY, "ai_family not supported"],
  otherFamily: [C.EAI_ADDRFAMILY, "Address family for hostname not supported"],
} satisfies Record<string, [number, string]>;

function outcome(kind: keyof typeof OUTCOMES): Value {
  const [number, text] = OUTCOMES[kind];
  return new DualValue(number, text);
}

function failure(resolver: Resolver, code: number): Value {
  return new DualValue(code, resolver.complaint(code));
}

function resultFor({ family, type, protocol, address, name }: AddressInfo): HashValue {
  return anonymousHash(Object.entries({ family, socktype: type, protocol, addr: address, canonname: name }).flat());
}

const TRANSPORTS = [
  { type: C.SOCK_STREAM, protocol: C.IPPROTO_TCP, name: "tcp" },
  { type: C.SOCK_DGRAM, protocol: C.IPPROTO_UDP, name: "udp" },
  { type: C.SOCK_RAW, protocol: 0, name: "raw" },
];

function addressesOf(host: string, flags: number): string[] {
  if (host === "")
    return flags & C.AI_PASSIVE ? [C.INADDR_ANY, C.IN6ADDR_ANY] : [C.IN6ADDR_LOOPBACK, C.INADDR_LOOPBACK];
  const literal = parseAddress(host) ?? parseAddress6(host);
  if (literal || flags & C.AI_NUMERICHOST) return literal ? [literal] : [];
  return (findHost(host, "getaddrinfo")?.details.slice(2) ?? []) as string[];
}

const getaddrinfo: Native = ([hostName, serviceName, hints]) => {
  const hint = (key: string): number => toInteger((hints && hashOf(hints).get(key)) || 0);
  const [host, service, flags] = [toCharacters(hostName ?? ""), toCharacters(serviceName ?? ""), hint("flags")];
  const resolver = optionalPosix()?.resolver;
  if (resolver) {
    const wanted = { flags, family: hint("family"), type: hint("socktype"), protocol: hint("protocol") };
    const found = resolver.addressesOf(host, service, wanted);
    return typeof found === "number" ? [failure(resolver, found)] : [outcome("success"), ...found.map(resultFor)];
  }
  const isNumeric = /^\d*$/.test(service);
  if ((host === "" && service === "") || (flags & C.AI_NUMERICSERV && !isNumeric)) return [outcome("noName")];
  const ports = TRANSPORTS.filter(
    ({ type, protocol }) => [0, type].includes(hint("socktype")) && [0, protocol].includes(hint("protocol")),
  ).flatMap((transport) => {
    const port = isNumeric ? Number(service) : (getservbyname(SCALAR, service, transport.name) as Value);
    return port === undefined ? [] : { ...transport, port };
  });
  if (ports.length === 0) return [outcome("noService")];
  const all = addressesOf(host, flags).map((bytes) => ({
    bytes,
    family: bytes.length === 4 ? FAMILIES.INET : FAMILIES.INET6,
  }));
  const addresses = all.filter(({ family }) => [0, family].includes(hint("family")));
  if (addresses.length === 0) return [outcome(all.length > 0 ? "otherFamily" : "noName")];
  const results = addresses.flatMap(({ bytes, family }) =>
    ports.map(({ type, protocol, port }) =>
      resultFor({ family, type, protocol, address: internetAddress(port, bytes) }),
    ),
  );
  if (flags & C.AI_CANONNAME)
    results[0].set("canonname", host.includes(":") ? host : findHost(host, "getaddrinfo")?.name);
  return [outcome("success"), ...results];
};

const getnameinfo: Native = ([packed, ...options]) => {
  const bytes = packed === undefined ? fail("addr is not a string") : toCharacters(packed);
  const [flags, omitted, family] = [toInteger(options[0] ?? 0), toInteger(options[1] ?? 0), familyIn(bytes)];
  const resolver = optionalPosix()?.resolver;
  if (resolver) {
    const names = resolver.namesOf(bytes, flags, !(omitted & C.NIx_NOHOST), !(omitted & C.NIx_NOSERV));
    return typeof names === "number" ? [failure(resolver, names)] : [outcome("success"), ...names];
  }
  if (family !== FAMILIES.INET && family !== FAMILIES.INET6) return [outcome("family")];
  const [port, address] = partsOf(bytes);
  const name = flags & C.NI_NUMERICHOST || omitted & C.NIx_NOHOST ? undefined : gethostbyaddr(SCALAR, address, family);
  if (name === undefined && flags & C.NI_NAMEREQD) return [outcome("noName")];
  const service =
    flags & C.NI_NUMERICSERV ? undefined : getservbyport(SCALAR, port, flags & C.NI_DGRAM ? "udp" : "tcp");
  return [
    outcome("success"),
    omitted & C.NIx_NOHOST ? undefined : ((name as Value) ?? formatAddress(address)),
    omitted & C.NIx_NOSERV ? undefined : ((service as Value) ?? `${port}`),
  ];
};

export const LOOKUPS: Record<string, Native> = { getaddrinfo, getnameinfo };
