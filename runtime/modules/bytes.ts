import { setVersion } from "../native/pragma.ts";
import { chr, ord } from "../ops/strings/characters.ts";
import { index, rindex } from "../ops/strings/search.ts";
import { length, replaceSubstring, substr } from "../ops/strings/substr.ts";
import { setHints } from "../program/compiling.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives, type Native } from "../symbols/subs.ts";
import { nested } from "../values/lifetime.ts";
import { HINT_BYTES, site } from "../values/site.ts";

function underBytes(native: Native): Native {
  return (values, context, args) =>
    nested(() => {
      site.pragmas = { ...site.pragmas, hints: site.pragmas.hints | HINT_BYTES };
      return native(values, context, args);
    });
}

export default function load(): void {
  setVersion("bytes", "1.08");
  glob("bytes::hint_bits").scalar.set(HINT_BYTES);
  defineNatives("bytes", {
    import: () => setHints(HINT_BYTES, true),
    unimport: () => setHints(HINT_BYTES, false),
    "length(_)": underBytes(([text]) => length(text)),
    "chr(_)": underBytes(([code]) => chr(code)),
    "ord(_)": underBytes(([text]) => ord(text)),
    "index($$;$)": underBytes(([text, sought, position]) => index(text, sought, position ?? 0)),
    "rindex($$;$)": underBytes(([text, sought, position]) => rindex(text, sought, position ?? Infinity)),
    "substr($$;$$)": underBytes(([text, offset, count, ...rest], _context, args) =>
      rest.length > 0
        ? replaceSubstring(args.cell(0), offset, count, rest[0])
        : substr(text, offset, count ?? Infinity),
    ),
  });
}
