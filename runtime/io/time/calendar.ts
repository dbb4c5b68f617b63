// The Gregorian calendar, extended both ways. `Date` stops at the year 275760, and perl does not.

export const SECONDS_A_DAY = 86400;
const DAYS_AN_ERA = 146097;
const SECONDS_AN_ERA = DAYS_AN_ERA * SECONDS_A_DAY;

export function floorModulo(dividend: number, divisor: number): number {
  return ((dividend % divisor) + divisor) % divisor;
}

/** The days from 1970 to a date. The month counts from 0, and month and day may overflow. */
export function daysTo(year: number, month: number, day: number): number {
  const whole = year + Math.floor(month / 12);
  const inEra = floorModulo(whole, 400);
  const days = Date.UTC(2000 + inEra, floorModulo(month, 12)) / 1000 / SECONDS_A_DAY;
  return days + ((whole - inEra - 2000) / 400) * DAYS_AN_ERA + day - 1;
}

/** The first eight values of `gmtime`. The calendar repeats every 400 years, weekdays too. */
export function calendarFields(seconds: number): number[] {
  const inEra = floorModulo(seconds, SECONDS_AN_ERA);
  const date = new Date(inEra * 1000);
  const year = date.getUTCFullYear();
  return [
    date.getUTCSeconds(),
    date.getUTCMinutes(),
    date.getUTCHours(),
    date.getUTCDate(),
    date.getUTCMonth(),
    year - 1900 + Math.round((seconds - inEra) / SECONDS_AN_ERA) * 400,
    date.getUTCDay(),
    Math.floor(inEra / SECONDS_A_DAY) - daysTo(year, 0, 1),
  ];
}
