// The system's resolver.

import { foreign, libc } from "./libc.ts";
import { bytesAt, stringAt } from "./openssl.ts";
import type { AddressInfo, Resolver } from "./types.ts";

const ADDRINFO_SIZE = 48;
const [HOST_SIZE, SERVICE_SIZE] = [1025, 32];

function optional(bytes: string): Buffer | null {
  return bytes === "" ? null : Buffer.from(`${bytes}\0`, "latin1");
}

export const resolver: Resolver = {
  addressesOf(host, service, { flags = 0, family = 0, type = 0, protocol = 0 }) {
    const [hints, first] = [new Int32Array(ADDRINFO_SIZE / 4), new BigUint64Array(1)];
    hints.set([flags, family, type, protocol]);
    const code = libc.getaddrinfo(optional(host), optional(service), hints, first);
    if (code !== 0) return code;
    const found: AddressInfo[] = [];
    for (let next = first[0]; next !== 0n; ) {
      const entry = Buffer.from(foreign().view(next, ADDRINFO_SIZE));
      const [address, name] = [24, 32].map((offset) => Number(entry.readBigUInt64LE(offset)));
      const [family, type, protocol, size] = [4, 8, 12, 16].map((offset) => entry.readInt32LE(offset));
      found.push({ family, type, protocol, address: bytesAt(address, size), name: stringAt(name) });
      next = entry.readBigUInt64LE(40);
    }
    libc.freeaddrinfo(first[0]);
    return found;
  },
  namesOf(address, flags, wantsHost, wantsService) {
    const [host, service] = [wantsHost && HOST_SIZE, wantsService && SERVICE_SIZE].map((size) =>
      size ? Buffer.alloc(size) : null,
    );
    const bytes = Buffer.from(address, "latin1");
    const code = libc.getnameinfo(bytes, bytes.length, host, host?.length ?? 0, service, service?.length ?? 0, flags);
    return code || [host, service].map((name) => name?.toString("latin1", 0, name.indexOf(0)));
  },
  complaint: (code) => stringAt(libc.gai_strerror(code)) ?? "",
};
