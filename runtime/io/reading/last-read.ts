import type { Glob } from "../../symbols/glob.ts";
import { inputRecordSeparator } from "../../symbols/separators.ts";
import { hooks } from "../../values/hooks.ts";
import { IMMORTAL } from "../../values/lifetime.ts";
import { handleIn } from "../handles/handle.ts";

/** The handle that `$.`, `eof` and `tell` refer to. It holds no count. */
export const lastRead: { symbol: Glob | undefined } = { symbol: undefined };

export function lastReadSymbol(): Glob | undefined {
  const { symbol } = lastRead;
  // A freed glob has a count near that of the immortals. One that stood in for a handle lives as long as that does.
  const holder = symbol?.name === "$__ANONIO__" ? symbol.slots.io : symbol;
  return holder && holder.count < IMMORTAL / 2 ? symbol : undefined;
}

export function isArgv(symbol: Glob): boolean {
  const { owner } = symbol.slots;
  return owner.name === "ARGV" && owner.home.name === "main";
}

hooks.inputPosition = (): string => {
  const symbol = lastReadSymbol();
  const count = symbol && handleIn(symbol)?.lineNumber;
  if (!count) return "";
  const unit = inputRecordSeparator.get() === "\n" ? "line" : "chunk";
  return `, <${isArgv(symbol) ? "" : symbol.name}> ${unit} ${count}`;
};
