import { hooks } from "../../values/hooks.ts";
import { environmentValue } from "../processes/environment.ts";

const LC_CTYPE = 0;
const LC_ALL = 6;

/** What `setlocale` chose, by category. */
const chosen = new Map<number, string>();

/** Only the C locale exists, with or without UTF-8. */
function isAvailable(name: string): boolean {
  return /^(?:C|POSIX|C\.utf-?8)$/i.test(name);
}

function fromEnvironment(category: number): string {
  return (
    environmentValue("LC_ALL") ||
    (category === LC_CTYPE && environmentValue("LC_CTYPE")) ||
    environmentValue("LANG") ||
    "C"
  );
}

/** An empty name asks the environment. False for a locale that is not there. */
export function chooseLocale(category: number, wanted: string): boolean {
  const name = wanted || fromEnvironment(category);
  if (!isAvailable(name)) return false;
  if (category === LC_ALL) chosen.clear();
  chosen.set(category, name === "POSIX" ? "C" : name);
  return true;
}

export function localeOf(category: number): string {
  const name = chosen.get(category) ?? chosen.get(LC_ALL) ?? fromEnvironment(category);
  return isAvailable(name) ? name : "C";
}

/** The locale that the program or else the user asks for, whether or not it exists here. `variable` is the category's name. */
export function requestedLocale(category: number, variable: string): string {
  const listed = environmentValue("LC_ALL") || environmentValue(variable) || environmentValue("LANG") || "C";
  return chosen.get(category) ?? chosen.get(LC_ALL) ?? (listed === "POSIX" ? "C" : listed);
}

export function isUtf8Locale(): boolean {
  return localeOf(LC_CTYPE).includes(".");
}

hooks.isUtf8Locale = isUtf8Locale;
