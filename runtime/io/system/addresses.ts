// Internet addresses, as text and packed.

function packedNumber(number: number, size: number): string {
  return Array.from({ length: size }, (_, index) =>
    String.fromCharCode((number >>> (8 * (size - 1 - index))) & 255),
  ).join("");
}

/** As C reads an IPv4 address: parts may be octal or hexadecimal, and the last fills the bytes that remain. */
export function parseAddress(text: string): string | undefined {
  const parts = text.split(".");
  if (parts.length > 4 || !parts.every((part) => /^(?:0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(part))) return undefined;
  let packed = "";
  for (const [index, part] of parts.entries()) {
    const size = index < parts.length - 1 ? 1 : 4 - index;
    const number = /^0\d/.test(part) ? Number.parseInt(part, 8) : Number(part);
    if (number >= 256 ** size) return undefined;
    packed += packedNumber(number, size);
  }
  return packed;
}

/** Only four decimal parts. */
export function parseDottedQuad(text: string): string | undefined {
  return /^(?:(?:0|[1-9]\d*)(?:\.(?!$)|$)){4}$/.test(text) ? parseAddress(text) : undefined;
}

export function parseAddress6(text: string): string | undefined {
  const halves = text.split("::").map((half) => (half === "" ? [] : half.split(":")));
  const packed = halves.map((groups, half) =>
    groups.map((group, index) => {
      if (/^[\da-f]{1,4}$/i.test(group)) return packedNumber(Number.parseInt(group, 16), 2);
      return half === halves.length - 1 && index === groups.length - 1 ? parseDottedQuad(group) : undefined;
    }),
  );
  if (halves.length > 2 || packed.flat().includes(undefined)) return undefined;
  const [head, tail] = packed.map((groups) => groups.join(""));
  if (tail === undefined) return head.length === 16 ? head : undefined;
  return head.length + tail.length < 16 ? head.padEnd(16 - tail.length, "\0") + tail : undefined;
}

/** For 4 bytes or 16. Of the latter, the longest run of zero groups is left out. */
export function formatAddress(packed: string): string {
  const bytes = Array.from(packed, (byte) => byte.charCodeAt(0));
  if (bytes.length === 4) return bytes.join(".");
  if (/^\0{10}(?:\xff\xff|\0\0(?!\0\0))/.test(packed))
    return `::${bytes[10] ? "ffff:" : ""}${formatAddress(packed.slice(12))}`;
  const text = Array.from({ length: 8 }, (_, group) =>
    (bytes[2 * group] * 256 + bytes[2 * group + 1]).toString(16),
  ).join(":");
  const [longest] = (text.match(/\b0(?::0)+\b/g) ?? []).sort((first, second) => second.length - first.length);
  return longest ? text.replace(new RegExp(`:?\\b${longest}\\b:?`), "::") : text;
}
