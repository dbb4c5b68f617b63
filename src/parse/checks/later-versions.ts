/** What perl refuses only in code that asks for a version after 5.36. */
import { ASCII_SOURCE, LATER_VERSION } from "../../../runtime/symbols/features.ts";
import { versionParts } from "../../../runtime/symbols/versions.ts";
import { versionString } from "../../../runtime/values/dual.ts";
import { HINT_UTF8 } from "../../../runtime/values/site.ts";
import type { Use } from "../../ast/index.ts";
import type { Parser } from "../parser.ts";
import { fail, queueAt, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";

function laterVersion({ pragmas }: Parser): number {
  return Number(pragmas.hintHash?.get(LATER_VERSION) ?? 0);
}

/** Checks a `use VERSION` against the one that is in scope. */
export function changeVersion(parser: Parser, version: NonNullable<Use["version"]>): void {
  const [, minor = 0] = versionParts(
    version.kind === "Version" ? versionString(version.value, version.text) : version.value,
  );
  const prevailing = laterVersion(parser) || parser.version;
  parser.version = minor;
  if (prevailing < 10 || minor === prevailing || Math.max(minor, prevailing) < 38 || minor > 44) return;
  if (minor >= 39) fail(parser, errors.versionWithinVersion);
  if (prevailing >= 39) fail(parser, errors.versionWithinLaterVersion);
  if (minor < 11) fail(parser, errors.versionDowngraded);
  warn(parser, warnings.versionChanged);
}

function expectsAscii(parser: Parser): boolean {
  const { hints, hintHash } = parser.pragmas;
  if (!hintHash || hints & HINT_UTF8) return false;
  return Boolean(hintHash.get(ASCII_SOURCE) ?? (laterVersion(parser) >= 41 && !parser.hasLeftUtf8));
}

/** Under `source::encoding "ascii"`, checks what has been read since the last call. One comes before the pragmas can change. */
export function checkAscii(parser: Parser): void {
  const { source, at } = parser;
  const from = source.asciiChecked;
  source.asciiChecked = Math.max(from, source.heredocNewline >= at ? source.heredocEnd : at);
  if (source.parent || !expectsAscii(parser)) return;
  for (const { 0: text, index } of source.text.slice(from, source.asciiChecked).matchAll(/[^\0-\x7f][^\n]*/g)) {
    const byte = source.characters ? new TextEncoder().encode(text)[0] : text.charCodeAt(0);
    queueAt(parser, errors.notAscii(byte), "at end of line", source.lineAt(from + index));
  }
}
