import { calendarFields, daysTo, floorModulo, SECONDS_A_DAY } from "../../io/time/calendar.ts";
import type { ZoneState } from "../../io/time/zones.ts";
import { memoized } from "../../values/memo.ts";
import { DAYS, MONTHS } from "../c-library.ts";

// biome-ignore format: a table
const COMPOSITES: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y", D: "%m/%d/%y", F: "%Y-%m-%d", r: "%I:%M:%S %p", R: "%H:%M", T: "%H:%M:%S",
  x: "%m/%d/%y", X: "%H:%M:%S",
};

/** A number with its usual width and padding, or a word. */
type Field = [number: number, width: number, padding?: string] | string | undefined;

interface Directive {
  source: string;
  flags: string;
  /** The last of the flags `-`, `_` and `0`. */
  padding: string | undefined;
  width: number;
  letter: string;
}

const piecesOf = /* @__PURE__ */ memoized((template: string): (string | Directive)[] =>
  Array.from(template.matchAll(/%([-_0^#]*)(\d*)[EO]?(.)|[^%]+|%/gs), ([source, flags, width, letter]) =>
    letter ? { source, flags, padding: /[-_0](?=[^-_0]*$)/.exec(flags)?.[0], width: Number(width), letter } : source,
  ),
);

function written(field: Field, { source, flags, padding, width, letter }: Directive): string {
  if (field === undefined) return source;
  if (typeof field === "string") {
    const isLowered = letter === "P" || (flags.includes("#") && (letter === "p" || letter === "Z"));
    const cased = isLowered ? field.toLowerCase() : /[#^]/.test(flags) ? field.toUpperCase() : field;
    return cased.padStart(width, padding === "0" ? "0" : " ");
  }
  const number = field[0];
  const filler = padding === undefined ? (field[2] ?? "0") : padding === "0" ? "0" : " ";
  const size = Math.max(width, padding === "-" ? 0 : field[1]);
  return number < 0 && filler === "0" ? `-${`${-number}`.padStart(size - 1, "0")}` : `${number}`.padStart(size, filler);
}

/** The ISO 8601 year and week, which are those of the week's Thursday. */
function isoWeek(clock: number, weekday: number): [year: number, week: number] {
  const thursday = calendarFields(clock + (3 - ((weekday + 6) % 7)) * SECONDS_A_DAY);
  return [thursday[5] + 1900, Math.floor(thursday[7] / 7) + 1];
}

/** A time as a clock on the wall shows it. */
export class WallTime {
  /** In seconds since 1970 on that clock. */
  readonly clock: number;
  private readonly fields: number[];

  /** The fields are those of `localtime`, and may overflow. A leap second stays what it is. */
  constructor([second, minute, hour, day, month, year]: number[]) {
    const leap = second === 60 ? 1 : 0;
    this.clock = daysTo(year + 1900, month, day) * SECONDS_A_DAY + hour * 3600 + minute * 60 + second;
    this.fields = calendarFields(this.clock - leap);
    this.fields[0] += leap;
  }

  /** As glibc formats it in the C locale. */
  format(template: string, zone: () => ZoneState): string {
    let text = "";
    for (const piece of piecesOf(template)) {
      if (typeof piece === "string") text += piece;
      else {
        const composite = COMPOSITES[piece.letter];
        text += written(composite ? this.format(composite, zone) : this.field(piece.letter, zone), piece);
      }
    }
    return text;
  }

  private field(letter: string, zone: () => ZoneState): Field {
    const [second, minute, hour, day, month, sinceCentury, weekday, yearDay] = this.fields;
    const year = sinceCentury + 1900;
    // biome-ignore format: a table
    switch (letter) {
      case "a": return DAYS[weekday].slice(0, 3);
      case "A": return DAYS[weekday];
      case "b": case "h": return MONTHS[month].slice(0, 3);
      case "B": return MONTHS[month];
      case "C": return [Math.floor(year / 100), 1];
      case "d": return [day, 2];
      case "e": return [day, 2, " "];
      case "g": return [floorModulo(isoWeek(this.clock, weekday)[0], 100), 2];
      case "G": return [isoWeek(this.clock, weekday)[0], 1];
      case "H": return [hour, 2];
      case "I": return [hour % 12 || 12, 2];
      case "j": return [yearDay + 1, 3];
      case "k": return [hour, 2, " "];
      case "l": return [hour % 12 || 12, 2, " "];
      case "m": return [month + 1, 2];
      case "M": return [minute, 2];
      case "n": return "\n";
      case "p": return hour < 12 ? "AM" : "PM";
      case "P": return hour < 12 ? "am" : "pm";
      case "s": return [this.clock - zone().offset, 1, " "];
      case "S": return [second, 2];
      case "t": return "\t";
      case "u": return [weekday || 7, 1];
      case "U": return [Math.floor((yearDay + 7 - weekday) / 7), 2];
      case "V": return [isoWeek(this.clock, weekday)[1], 2];
      case "w": return [weekday, 1];
      case "W": return [Math.floor((yearDay + 7 - ((weekday + 6) % 7)) / 7), 2];
      case "y": return [floorModulo(year, 100), 2];
      case "Y": return [year, 1];
      case "z": return offsetText(zone().offset);
      case "Z": return zone().abbreviation;
      case "%": return "%";
      default: return undefined;
    }
  }
}

function offsetText(offset: number): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  return (offset < 0 ? "-" : "+") + `${Math.floor(minutes / 60) * 100 + (minutes % 60)}`.padStart(4, "0");
}
