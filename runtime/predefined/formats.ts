import { ensureHandle, type Paging, pagingOf } from "../io/handles/handle.ts";
import { selected } from "../io/handles/standard.ts";
import { matchStartVariable } from "../regex/variables.ts";
import type { Glob } from "../symbols/glob.ts";
import { glob, qualify } from "../symbols/stash.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { accessor } from "../values/scalar.ts";
import { textFrom } from "../values/text.ts";

function selectedPaging(): Paging {
  return pagingOf(ensureHandle(selected.symbol));
}

/** `$~` and `$^`. The name is looked up when it is assigned, in the package of that statement. */
export function formatNameVariable(symbol: Glob): void {
  const part = symbol.name === "~" ? "body" : "top";
  symbol.scalar.magic = accessor(
    () => textFrom(selectedPaging()[`${part}Name`] ?? selected.symbol.name + (part === "top" ? "_TOP" : "")),
    (value) => {
      const name = toCharacters(value ?? "");
      selectedPaging()[`${part}Name`] = name;
      selectedPaging()[part] = glob(qualify(name));
    },
  );
}

/** `$%`, `$=` and `$-` */
export function pageVariable(symbol: Glob): void {
  const counter = symbol.name === "%" ? "page" : symbol.name === "=" ? "pageLength" : "linesLeft";
  symbol.scalar.magic = accessor(
    () => selectedPaging()[counter],
    (value) => {
      selectedPaging()[counter] = Math.max(toInteger(value ?? 0), counter === "pageLength" ? -Infinity : 0);
    },
  );
}

/** `$^A`, `$^L` and `$:` */
export function formatTextVariable({ name, scalar }: Glob): void {
  scalar.value ??= name === ":" ? " \n-" : name === "\x0c" ? "\f" : "";
}

/** `$-` counts lines, while `@-` and `%-` belong to patterns. */
export function minusVariable(symbol: Glob): void {
  pageVariable(symbol);
  matchStartVariable(symbol);
}
