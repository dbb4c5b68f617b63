import { machine } from "../../host/platform.ts";
import { environmentValue } from "../processes/environment.ts";
import { calendarFields, daysTo, floorModulo, SECONDS_A_DAY } from "./calendar.ts";

/** What holds in a time zone at some moment. */
export interface ZoneState {
  /** Seconds east of Greenwich. */
  offset: number;
  isDaylight: boolean;
  abbreviation: string;
}

type Zone = (seconds: number) => ZoneState;

const RULE =
  /^(<[^>]*>|[A-Za-z]{3,})([-+]?[\d:]+)(?:(<[^>]*>|[A-Za-z]{3,})([-+]?[\d:]+)?(?:,([MJ]?[\d.]+)(?:\/([-+]?[\d:]+))?,([MJ]?[\d.]+)(?:\/([-+]?[\d:]+))?)?)?$/;

function clockSeconds(clock: string): number {
  const [hours, minutes = 0, seconds = 0] = clock.split(":").map((part) => Math.abs(Number(part)));
  return (hours * 3600 + minutes * 60 + seconds) * (clock[0] === "-" ? -1 : 1);
}

/** The day that `Mm.w.d`, `Jn` or `n` names in a year. */
function changeDay(rule: string, year: number): number {
  const [first, week, weekday] = rule.replace(/^[MJ]/, "").split(".").map(Number);
  if (rule[0] === "J") return first < 60 ? daysTo(year, 0, first) : daysTo(year, 2, first - 59);
  if (rule[0] !== "M") return daysTo(year, 0, first + 1);
  const start = daysTo(year, first - 1, 1);
  const day = start + floorModulo(weekday - start - 4, 7) + (week - 1) * 7;
  return day < daysTo(year, first, 1) ? day : day - 7;
}

/** A zone that is spelled out as POSIX does: `CET-1CEST,M3.5.0,M10.5.0/3`. */
function ruleZone(text: string): Zone | undefined {
  const [, name, west, summerName, summerWest, from = "M3.2.0", fromClock = "2", to = "M11.1.0", toClock = "2"] =
    RULE.exec(text) ?? [];
  if (!name) return undefined;
  const state = (abbreviation: string, offset: number, isDaylight: boolean): ZoneState => ({
    offset,
    isDaylight,
    abbreviation: abbreviation.replace(/[<>]/g, ""),
  });
  const winter = state(name, 0 - clockSeconds(west), false);
  if (!summerName) return () => winter;
  const summer = state(summerName, summerWest ? 0 - clockSeconds(summerWest) : winter.offset + 3600, true);
  return (seconds) => {
    const year = calendarFields(seconds + winter.offset)[5] + 1900;
    const start = changeDay(from, year) * SECONDS_A_DAY + clockSeconds(fromClock) - winter.offset;
    const end = changeDay(to, year) * SECONDS_A_DAY + clockSeconds(toClock) - summer.offset;
    return (start < end ? seconds >= start && seconds < end : seconds >= start || seconds < end) ? summer : winter;
  };
}

/** A zone in the format of RFC 8536: a block with 32-bit times, one with 64-bit times, and a rule for the future. */
function fileZone(bytes: string | undefined): Zone | undefined {
  if (!bytes || !/^TZif[2-9]/.test(bytes)) return undefined;
  const view = new DataView(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)).buffer);
  const counts = (header: number): number[] =>
    [0, 1, 2, 3, 4, 5].map((index) => view.getUint32(header + 20 + 4 * index));
  const header = counts(0).reduce((end, count, index) => end + count * [1, 1, 8, 5, 6, 1][index], 44);
  const [, , , changes, kinds] = counts(header);
  const times = Array.from({ length: changes }, (_, index) => Number(view.getBigInt64(header + 44 + 8 * index)));
  const table = header + 44 + 9 * changes;
  const states = Array.from({ length: kinds }, (_, index): ZoneState => {
    const name = table + 6 * kinds + view.getUint8(table + 6 * index + 5);
    return {
      offset: view.getInt32(table + 6 * index),
      isDaylight: view.getUint8(table + 6 * index + 4) !== 0,
      abbreviation: bytes.slice(name, bytes.indexOf("\0", name)),
    };
  });
  const future = ruleZone(/([^\n]*)\n$/.exec(bytes)?.[1] ?? "");
  return (seconds) => {
    const index = times.findLastIndex((time) => time <= seconds);
    if (future && index === changes - 1) return future(seconds);
    return states[index < 0 ? 0 : view.getUint8(table - changes + index)];
  };
}

/** A zone as the JavaScript engine knows it, for hosts without zone files. An unknown name means UTC. */
function engineZone(timeZone: string | undefined): Zone {
  const describe = (seconds: number, timeZoneName: "longOffset" | "short"): string => {
    const date = Math.min(Math.max(seconds, -8e12), 8e12) * 1000;
    return new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName }).format(date).replace(/.* /, "");
  };
  const offsetAt = (seconds: number): number => clockSeconds(describe(seconds, "longOffset").slice(3));
  try {
    offsetAt(0);
  } catch {
    return () => ({ offset: 0, isDaylight: false, abbreviation: /^[A-Za-z]{3,}/.exec(timeZone ?? "")?.[0] ?? "UTC" });
  }
  return (seconds) => {
    const year = calendarFields(seconds)[5] + 1900;
    const standard = Math.min(...[0, 6].map((month) => offsetAt(daysTo(year, month, 1) * SECONDS_A_DAY)));
    const offset = offsetAt(seconds);
    return { offset, isDaylight: offset > standard, abbreviation: describe(seconds, "short") };
  };
}

const zones = new Map<string | undefined, Zone>();

function zoneNamed(name: string | undefined): Zone {
  const rule = name === "" || name === "UTC" || name === "GMT" ? `${name || "UTC"}0` : (name ?? "");
  return fileZone(name === "" ? undefined : machine.zoneFile(name)) ?? ruleZone(rule) ?? engineZone(name);
}

/** The state of the local zone, which `$ENV{TZ}` chooses, at a time since the epoch. */
export function zoneAt(seconds: number): ZoneState {
  const name = environmentValue("TZ")?.replace(/^:/, "");
  const zone = zones.get(name) ?? zoneNamed(name);
  zones.set(name, zone);
  return zone(seconds);
}
