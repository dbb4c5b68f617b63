import { setVersion } from "../../native/pragma.ts";
import { setHint, setHints } from "../../program/compiling.ts";
import { ASCII_SOURCE } from "../../symbols/features.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HINT_UTF8 } from "../../values/site.ts";

function expect(encoding: string | undefined): void {
  setHints(HINT_UTF8, encoding === "utf8");
  setHint(ASCII_SOURCE, Number(encoding === "ascii"));
}

export default function load(): void {
  setVersion("source::encoding", "0.01");
  defineNatives("source::encoding", {
    import([, word]) {
      const encoding = toCharacters(word ?? "");
      if (encoding !== "ascii" && encoding !== "utf8") fail(`Bad argument for source::encoding: '${encoding}'`);
      expect(encoding);
    },
    unimport: () => expect(undefined),
  });
}
