import { machine } from "../../host/platform.ts";
import type { Glob } from "../../symbols/glob.ts";
import { toFloat } from "../../values/convert.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { calendarFields } from "./calendar.ts";
import { type ZoneState, zoneAt } from "./zones.ts";

/** Beyond these, the year does not fit in 32 bits. */
const EARLIEST = -67768100567755200;
const LATEST = 67767976233316800;

export function time(): number {
  return Math.floor(machine.now());
}

export function times(context: Context): Result {
  return context === LIST ? machine.times() : machine.times()[0];
}

/** `$^T` */
export function startTimeVariable(symbol: Glob): void {
  if (symbol.scalar.get() === undefined) symbol.scalar.set(Math.floor(performance.timeOrigin / 1000));
}

function spelled([second, minute, hour, day, month, year, weekday]: number[]): string {
  const clock = [hour, minute, second].map((part) => `${part}`.padStart(2, "0")).join(":");
  const dayName = "SunMonTueWedThuFriSat".slice(weekday * 3, weekday * 3 + 3);
  const monthName = "JanFebMarAprMayJunJulAugSepOctNovDec".slice(month * 3, month * 3 + 3);
  return `${dayName} ${monthName} ${`${day}`.padStart(2)} ${clock} ${year + 1900}`;
}

function breakDown(context: Context, operand: Value[], name: string, zone?: (seconds: number) => ZoneState): Result {
  const seconds = operand.length > 0 ? Math.floor(toFloat(operand[0], name)) : time();
  if (!(seconds >= EARLIEST && seconds <= LATEST)) {
    const shown = Number.isFinite(seconds) ? BigInt(seconds) : `${seconds}`.replace("inity", "");
    warnIf("overflow", `${name}(${shown}) too ${seconds < 0 ? "small" : "large"}`);
    warnIf("overflow", `${name}(${shown}) failed`);
    return context === LIST ? [] : undefined;
  }
  const state = zone?.(seconds);
  const fields = calendarFields(seconds + (state?.offset ?? 0));
  return context === LIST ? [...fields, state?.isDaylight ? 1 : 0] : spelled(fields);
}

export function gmtime(context: Context, ...operand: [seconds?: Value]): Result {
  return breakDown(context, operand, "gmtime");
}

export function localtime(context: Context, ...operand: [seconds?: Value]): Result {
  return breakDown(context, operand, "localtime", zoneAt);
}
