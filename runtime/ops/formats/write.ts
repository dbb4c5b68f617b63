import { misused } from "../../io/handles/complaints.ts";
import { ensureHandle, type Handle, handleIn, type Paging, pagingOf } from "../../io/handles/handle.ts";
import { handleSymbol } from "../../io/handles/operands.ts";
import { selectSymbol } from "../../io/handles/selection.ts";
import { selected } from "../../io/handles/standard.ts";
import { bytesToWrite, finishWrite } from "../../io/print.ts";
import { invoke } from "../../symbols/calls.ts";
import type { Glob } from "../../symbols/glob.ts";
import { findGlob, glob, qualify } from "../../symbols/stash.ts";
import { toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { release, retain } from "../../values/lifetime.ts";
import { charactersOf, textLike } from "../../values/text.ts";
import { type Text, type Value, VOID } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { accumulator } from "./formline.ts";

function linesOf(text: Text): string[] {
  return charactersOf(text).match(/[^\n]*\n/g) ?? [];
}

/** Runs a format, and takes what it has added to `$^A`. `$~ = ""` names the glob of `main::`. */
function runFormat(symbol: Glob, kind: string): Text {
  const name = symbol.name === "main::" ? "" : symbol.fullName.replace(/^main::/, "");
  invoke(symbol.slots.format ?? fail(`Undefined ${kind} "${name}" called`), [], VOID);
  const text = toText(accumulator().get() ?? "");
  accumulator().set("");
  return text;
}

function findTop(symbol: Glob, paging: Paging): Glob | undefined {
  if (paging.top) return paging.top;
  const own = `${symbol.name}_TOP`;
  paging.topName ??= !findGlob(qualify(own))?.slots.format && findGlob(qualify("top")) ? "top" : own;
  const top = findGlob(qualify(paging.topName));
  return top?.slots.format ? (paging.top = top) : undefined;
}

function send(handle: Handle, text: Value): Value {
  return handle.stream && finishWrite(handle, handle.stream, bytesToWrite(handle.stream, text, "write"));
}

function sendCounted(handle: Handle, paging: Paging, text: Text): boolean {
  paging.linesLeft -= linesOf(text).length;
  if (paging.linesLeft < 0) warnIf("io", "page overflow");
  return send(handle, text) !== undefined;
}

/** Starts pages until the record fits, and gives what is left of it. One longer than a page is spread over several. */
function makeRoom(symbol: Glob, handle: Handle, paging: Paging, record: Text): Text {
  let rest = record;
  for (let fresh = false; paging.linesLeft < linesOf(rest).length; fresh = true) {
    const top = findTop(symbol, paging);
    if (!top) paging.linesLeft = paging.pageLength;
    if (!top || (fresh && paging.linesLeft <= 0)) break;
    if (fresh) {
      const fitting = linesOf(rest).slice(0, paging.linesLeft).join("");
      send(handle, textLike(rest, fitting));
      rest = textLike(rest, charactersOf(rest).slice(fitting.length));
    }
    if (paging.linesLeft >= 0 && paging.page > 0) send(handle, glob("main::\x0c").scalar.get() ?? "\f");
    paging.linesLeft = paging.pageLength;
    paging.page++;
    sendCounted(handle, paging, runFormat(top, "top format"));
  }
  return rest;
}

function writeRecord(symbol: Glob): Value {
  const handle = ensureHandle(symbol);
  const paging = pagingOf(handle);
  const record = runFormat(paging.body ?? symbol, "format");
  if (handle.writable) return sendCounted(handle, paging, makeRoom(symbol, handle, paging, record));
  accumulator().set(record);
  return misused(symbol, "write()") ?? false;
}

/** The handle is selected meanwhile, so that its formats see its own `$%`. */
export function write(...operand: [handle?: Value]): Value {
  const symbol = operand.length > 0 ? handleSymbol(operand[0]) : selected.symbol;
  if (!handleIn(symbol)) return false;
  const previous = retain(selectSymbol(symbol));
  try {
    return writeRecord(symbol);
  } finally {
    selectSymbol(previous);
    release(previous);
  }
}
