import { decodeBase64, unpaddedBase64 } from "../../encodings/base64.ts";
import { decoderOf, type Encoding } from "../../encodings/encoding.ts";
import { hexByte, unquoteBytes } from "../../encodings/quoted-printable.ts";
import { findEncoding } from "../../encodings/registry.ts";
import { encodeUtf8 } from "../../encodings/utf8.ts";
import { usePart } from "../../values/optional-parts.ts";

// The encodings of mail, which work on a whole text at once.

function wholeText(name: string, encode: (text: string) => string, decode: (bytes: string) => string): Encoding {
  const converterOf = (change: (input: string) => string) => () =>
    decoderOf((input) => ({ output: change(input), end: input.length, faultLength: 0 }));
  return {
    name,
    mimeName: /^UTF|jp$/.test(name) ? name.toUpperCase() : undefined,
    encoder: converterOf(encode),
    decoder: converterOf(decode),
  };
}

const LONGEST_WORD = 75;

/** The encoded words of RFC 2047, none of which splits a character. */
function encodeWords(text: string, scheme: "B" | "Q"): string {
  const quote = (bytes: string): string =>
    bytes.replace(/[^\dA-Za-z !*+/-]/g, (byte) => `=${hexByte(byte)}`).replaceAll(" ", "_");
  const word = (bytes: string): string => `=?UTF-8?${scheme}?${scheme === "B" ? btoa(bytes) : quote(bytes)}?=`;
  const pieces: string[] = [];
  for (const bytes of Array.from(text, encodeUtf8)) {
    const last = pieces.length - 1;
    if (last >= 0 && word(pieces[last] + bytes).length <= LONGEST_WORD) pieces[last] += bytes;
    else pieces.push(bytes);
  }
  return pieces.map(word).join("\r\n ");
}

const WORD = /=\?([^\s?*]+)(?:\*[\w-]*)?\?([BQ])\?([^?]*)\?=/gi;

/** Neighbouring words of one character set are decoded together, and the space between words is dropped. */
function decodeWords(header: string): string {
  const unfolded = header.replace(/(?:\r\n?|\n)(?=[ \t])/g, "");
  return unfolded.replace(new RegExp(`${WORD.source}(?:[ \\t]*${WORD.source})*`, "gi"), (run) => {
    const groups: { encoding: Encoding; bytes: string }[] = [];
    for (const [, charset, scheme, payload] of run.matchAll(WORD)) {
      const encoding = findEncoding(charset);
      if (!encoding) return run;
      if (groups.at(-1)?.encoding !== encoding) groups.push({ encoding, bytes: "" });
      groups[groups.length - 1].bytes += /b/i.test(scheme)
        ? decodeBase64(payload)
        : unquoteBytes(payload.replaceAll("_", " "));
    }
    return groups.map(({ encoding, bytes }) => encoding.decoder().convert(bytes)).join("");
  });
}

function utf7(): Encoding {
  const wide = findEncoding("UTF-16BE") as Encoding;
  const shift = (run: string): string => (run === "+" ? "+-" : `+${unpaddedBase64(wide.encoder().convert(run))}-`);
  const unshift = (_run: string, digits: string): string =>
    digits ? wide.decoder(() => "").convert(decodeBase64(digits)) : "+";
  return wholeText(
    "UTF-7",
    (text) => text.replace(/(?:[^\t\n\f\r -}]|[+\\])+/g, shift),
    (bytes) => bytes.replace(/\+([A-Za-z\d+/]*)-?/g, unshift),
  );
}

/** For each character set, what comes before its bytes in EUC-JP, and the escape that selects it. */
const JIS_SETS: [prefix: string, escape: string][] = [
  ["", "$B"],
  ["\x8e", "(I"],
  ["\x8f", "$(D"],
];

/** These are EUC-JP without the high bits, between escapes. */
function jis(name: string): Encoding {
  const euc = (): Encoding => findEncoding("euc-jp") as Encoding;
  const flipped = (bytes: string): string =>
    bytes.replace(/./gs, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 128));
  const shift = (run: string): string => {
    const [prefix, selector] = JIS_SETS.find(([first]) => first === run[0]) ?? JIS_SETS[0];
    return `\x1b${selector}${flipped(run.replaceAll(prefix, ""))}\x1b(B`;
  };
  const shiftRuns = (bytes: string): string =>
    (name === "iso-2022-jp" ? bytes.replace(/\x8f../gs, "?") : bytes)
      .replace(/(?:\x8e.)+|(?:\x8f..)+|[\xa1-\xfe]+/gs, shift)
      .replaceAll("\x1b(B\x1b", "\x1b");
  const unshift = (part: string): string => {
    const [selector = ""] = /^(?:\$\(?[@BD]|\([BJI]|&@)/.exec(part) ?? [];
    const [bytes, prefix] = [part.slice(selector.length), JIS_SETS.find(([, own]) => own === selector)?.[0] ?? ""];
    if (!/^\$|I/.test(selector)) return selector ? bytes : `\x1b${bytes}`;
    return bytes.replace(selector === "(I" ? /[!-~]/g : /[!-~]{2}/g, (sequence) => prefix + flipped(sequence));
  };
  const decode = (bytes: string): string => {
    const [plain, ...parts] = bytes.split("\x1b");
    return euc()
      .decoder()
      .convert(plain + parts.map(unshift).join(""));
  };
  return wholeText(
    name,
    (text) =>
      shiftRuns(
        euc()
          .encoder()
          .convert(name === "7bit-jis" ? text : widenKana(text)),
      ),
    decode,
  );
}

/** ISO-2022-JP has katakana only in full width. */
function widenKana(text: string): string {
  const widen = (run: string): string =>
    run.normalize("NFKC").replaceAll("\u3099", "\u309b").replaceAll("\u309a", "\u309c");
  return text.replace(/[\uff61-\uff9f]+/g, widen);
}

export function mailEncodings(): Encoding[] {
  usePart("encodings");
  const header = (name: string, scheme: "B" | "Q"): Encoding =>
    wholeText(name, (text) => encodeWords(text, scheme), decodeWords);
  return [
    header("MIME-Header", "B"),
    header("MIME-B", "B"),
    header("MIME-Q", "Q"),
    utf7(),
    jis("iso-2022-jp"),
    jis("iso-2022-jp-1"),
    jis("7bit-jis"),
  ];
}
