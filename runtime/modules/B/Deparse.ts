import { decodeUtf8 } from "../../encodings/utf8.ts";
import { errno } from "../../host/errno.ts";
import { readSourceFile } from "../../io/files/source-files.ts";
import { setVersion } from "../../native/pragma.ts";
import { blessInto } from "../../ops/objects.ts";
import { STRICTURES } from "../../program/perl-version.ts";
import { requireNative } from "../../program/require.ts";
import { BUNDLES, FEATURE_KEYS, hasFeature } from "../../symbols/features.ts";
import { stashNamed } from "../../symbols/stash.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { Code, type Traits } from "../../values/code.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash } from "../../values/hash.ts";
import { HINT_INTEGER, HINT_UTF8, type Pragmas } from "../../values/site.ts";
import { textFrom } from "../../values/text.ts";
import { EVERY_WARNING } from "../../values/warning-categories.ts";
import loadB from "../B.ts";

// There is no op tree to turn back into Perl, so a sub's text is taken from its file.

/** A body that dies if it is run. */
const UNKNOWN = "{ ... }";

/** The signature and block as written, if the file is there and still has them in their place. */
function sourceOf({ pragmas, line = 0, braceLine = line, span }: Traits): string | undefined {
  const { number } = errno;
  const file = pragmas && span && readSourceFile(pragmas.file);
  errno.number = number;
  if (!file) return undefined;
  const [text, startLine] = [file.slice(span[0], span[1]), file.slice(0, span[0]).split("\n").length];
  if (!/^[({].*\}$/s.test(text) || startLine < line || startLine > braceLine) return undefined;
  return pragmas.hints & HINT_UTF8 ? decodeUtf8(text) : text;
}

/** The statements that put code under these pragmas. */
function preamble(pragmas: Pragmas): string[] {
  const strictures = Object.keys(STRICTURES).filter((name) => pragmas.hints & STRICTURES[name].bit);
  const features = Object.keys(FEATURE_KEYS).filter(
    (name) => hasFeature(pragmas, name) && !BUNDLES[0].features.includes(name),
  );
  const quoted = (names: string[]): string => names.map((name) => `'${name}'`).join(", ");
  return [
    pragmas.package !== "main" && `package ${pragmas.package};`,
    pragmas.warnings?.startsWith(EVERY_WARNING) && "use warnings;",
    strictures.length > 0 && (strictures.length === 3 ? "use strict;" : `use strict ${quoted(strictures)};`),
    pragmas.hints & HINT_INTEGER && "use integer;",
    features.length > 0 && `use feature ${quoted(features)};`,
  ].filter((statement) => typeof statement === "string");
}

/** A block of one line gets its last semicolon. A longer one stays as it is, since it may hold a quote of several lines. */
function laidOut(block: string, statements: string[]): string {
  const inside = block.slice(1, -1);
  const lines = statements.map((statement) => `\n    ${statement}`).join("");
  if (inside.includes("\n")) return `{${lines}${/^[ \t]*\n/.test(inside) ? "" : "\n   "}${inside}}`;
  return `{${lines}\n    ${inside.trim().replace(/[^;]$/, "$&;")}\n}`;
}

function deparse({ traits, body }: Code): string {
  const { prototype, pragmas, constant } = traits;
  const head = prototype === undefined ? "" : `(${prototype}) `;
  if (!body || (!pragmas && !constant)) return `${head};`;
  const source = sourceOf(traits);
  if (source === undefined || !pragmas) return head + UNKNOWN;
  if (constant) return head + source;
  // A signature needs its feature before it, so the sub is an inner one that takes the call over.
  const block = source[0] === "(" ? `{ goto &{ sub ${source} } }` : source;
  return head + laidOut(block, preamble(pragmas));
}

export default function load(): void {
  requireNative("B.pm", loadB);
  setVersion("B::Deparse", "1.64");
  defineNatives("B::Deparse", {
    new: ([kind]) => blessInto(anonymousHash([]), stashNamed(toCharacters(kind))),
    // The text always states its pragmas.
    ambient_pragmas: () => undefined,
    coderef2text: ([, code]) =>
      code instanceof Code ? textFrom(deparse(code)) : fail("Usage: ->coderef2text(CODEREF)"),
    compile: () => fail("B::Deparse cannot deparse a whole program in pl2js"),
  });
}
