import { machine } from "../../host/platform.ts";
import { SECONDS_A_DAY } from "../../io/time/calendar.ts";
import { localtime } from "../../io/time/time.ts";
import { type ZoneState, zoneAt } from "../../io/time/zones.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { toCharacters, toFloat, toInteger, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { charactersOf, textLike } from "../../values/text.ts";
import { SCALAR, type Value } from "../../values/value.ts";
import { DAYS, SUCCESS } from "../c-library.ts";
import { WallTime } from "./strftime.ts";

const TICKS_A_SECOND = 100;
const FIELDS = "sec, min, hour, mday, mon, year";

/** The state of the local zone closest to a time that has, or lacks, daylight saving. */
function nearestState(time: number, isDaylight: boolean): ZoneState | undefined {
  const months = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5, -6, 6];
  return months
    .map((month) => zoneAt(time + month * 30 * SECONDS_A_DAY))
    .find((state) => state.isDaylight === isDaylight);
}

/** The state in which to read a wall time. `daylight` is negative to have that worked out. */
function stateFor({ clock }: WallTime, daylight: number): ZoneState {
  const [before, after] = [zoneAt(clock - SECONDS_A_DAY), zoneAt(clock + SECONDS_A_DAY)];
  const state = [before, after].find(({ offset }) => zoneAt(clock - offset).offset === offset) ?? before;
  if (daylight < 0 || state.isDaylight === daylight > 0) return state;
  return nearestState(clock, daylight > 0) ?? { ...state, offset: state.offset + (daylight > 0 ? 3600 : -3600) };
}

function fieldsOf(values: Value[], usage: string): [WallTime, daylight: number] {
  if (values.length < 6 || values.length > 9) fail(`Usage: POSIX::${usage}`);
  return [new WallTime(values.slice(0, 6).map((value) => toInteger(value))), toInteger(values[8] ?? -1)];
}

/** C gives no offset for a time that does not say whether it is in daylight saving. */
function withoutOffset(template: string): string {
  return template.includes("%z") ? template.replace(/%./gs, (mark) => (mark === "%z" ? "" : mark)) : template;
}

function strftime([template, ...values]: Value[]): Value {
  const [time, daylight] = fieldsOf(values, `strftime(fmt, ${FIELDS}, wday = -1, yday = -1, isdst = -1)`);
  const text = toText(template);
  const known = daylight < 0 ? withoutOffset(charactersOf(text)) : charactersOf(text);
  const zone = (): ZoneState => {
    const state = stateFor(time, daylight);
    return { ...state, abbreviation: zoneAt(time.clock - state.offset).abbreviation };
  };
  return textLike(text, time.format(known, zone));
}

function mktime(values: Value[]): Value {
  const [time, daylight] = fieldsOf(values, `mktime(${FIELDS}, wday = 0, yday = 0, isdst = -1)`);
  const seconds = time.clock - stateFor(time, daylight).offset;
  return seconds === -1 ? undefined : seconds || SUCCESS;
}

/** C takes the day of the week as it is given. */
function asctime(values: Value[]): Value {
  const [time] = fieldsOf(values, `asctime(${FIELDS}, wday = 0, yday = 0, isdst = -1)`);
  const day = DAYS[toInteger(values[6] ?? 0)]?.slice(0, 3) ?? "???";
  return time.format(`${day} %b %e %T %Y\n`, () => zoneAt(0));
}

export function defineTime(): void {
  defineNatives("POSIX", {
    strftime,
    mktime,
    asctime,
    ctime: ([time]) => `${toCharacters(localtime(SCALAR, time) as Value)}\n`,
    difftime: ([later, earlier]) => toFloat(later) - toFloat(earlier),
    clock: () => Math.round((machine.times()[0] + machine.times()[1]) * 1e6),
    times: () => [machine.now(), ...machine.times()].map((seconds) => Math.floor(seconds * TICKS_A_SECOND)),
    // The zone is looked up afresh whenever it is needed.
    tzset: () => [],
    tzname: () =>
      [false, true].map((daylight) => (nearestState(machine.now(), daylight) ?? zoneAt(machine.now())).abbreviation),
  });
}
