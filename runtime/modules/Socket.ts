import { formatAddress, parseAddress6, parseDottedQuad } from "../io/system/addresses.ts";
import { findHost } from "../io/system/network-names.ts";
import { declareExports } from "../native/exporting.ts";
import { defineForeignConstants, refuseOtherMacros } from "../native/foreign-constants.ts";
import { BY_DEFAULT, FOREIGN_BY_DEFAULT, FOREIGN_ON_REQUEST, ON_REQUEST } from "../native/socket/constants.ts";
import { LOOKUPS } from "../native/socket/lookup.ts";
import { bytesFor, FAMILIES, MULTICAST_REQUESTS, STRUCTURES } from "../native/socket/structures.ts";
import { registerCategories } from "../predefined/warnings.ts";
import { glob } from "../symbols/stash.ts";
import { defineConstants, defineNatives, type Native } from "../symbols/subs.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { isWide } from "../values/text.ts";
import type { Value } from "../values/value.ts";

const LINE_ENDS = { CR: "\r", LF: "\n", CRLF: "\r\n" };

function internetFamily(name: string, value: Value): number {
  const family = toInteger(value);
  if (family === FAMILIES.INET || family === FAMILIES.INET6) return family;
  fail(`Bad address family for Socket::${name}, got ${family}, should be either AF_INET or AF_INET6`);
}

const NATIVES: Record<string, Native> = {
  inet_aton: ([name]) => findHost(toCharacters(name), "inet_aton")?.details[2],
  inet_ntoa: ([address]) => formatAddress(bytesFor("inet_ntoa", address, 4)),
  ...STRUCTURES,
};

const OPTIONAL_NATIVES: Record<string, Native> = {
  ...MULTICAST_REQUESTS,
  ...LOOKUPS,
  inet_pton: ([family, text]) =>
    (internetFamily("inet_pton", family) === FAMILIES.INET ? parseDottedQuad : parseAddress6)(toCharacters(text)),
  inet_ntop([family, address]) {
    const [version, size] = internetFamily("inet_ntop", family) === FAMILIES.INET ? [4, 4] : [6, 16];
    const bytes = toCharacters(address);
    if (isWide(bytes)) fail("Wide character in Socket::inet_ntop");
    if (bytes.length === size) return formatAddress(bytes);
    fail(`Bad address length for Socket::inet_ntop on IPv${version}; got ${bytes.length}, should be ${size}`);
  },
};

export default function load(): void {
  registerCategories(["Socket"]);
  defineConstants("Socket", { ...BY_DEFAULT, ...ON_REQUEST, ...LINE_ENDS });
  defineNatives("Socket", { ...NATIVES, ...OPTIONAL_NATIVES });
  for (const [name, text] of Object.entries(LINE_ENDS)) glob(`Socket::${name}`).scalar.set(text);
  const crlf = Object.keys(LINE_ENDS).flatMap((name) => [name, `$${name}`]);
  const byDefault = [
    ...Object.keys({ ...BY_DEFAULT, ...NATIVES }),
    ...defineForeignConstants("Socket", FOREIGN_BY_DEFAULT),
  ];
  const onRequest = [
    ...Object.keys({ ...ON_REQUEST, ...OPTIONAL_NATIVES }),
    ...defineForeignConstants("Socket", FOREIGN_ON_REQUEST),
    ...crlf,
  ];
  const addrinfo = onRequest.filter((name) => /^(?:AI|EAI|NIx?)_|^get/.test(name));
  refuseOtherMacros("Socket");
  declareExports("Socket", {
    version: "2.033",
    byDefault,
    onRequest,
    tags: { crlf, addrinfo, all: [...byDefault, ...onRequest] },
  });
}
