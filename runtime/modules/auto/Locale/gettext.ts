// The functions of the C library's libintl, as Locale::gettext offers them.

import { findEncoding } from "../../../encodings/registry.ts";
import { EINVAL, errno, failing } from "../../../host/errno.ts";
import { readSourceFile } from "../../../io/files/source-files.ts";
import { systemBytes } from "../../../io/handles/operands.ts";
import { environmentValue } from "../../../io/processes/environment.ts";
import { requestedLocale } from "../../../io/system/locales.ts";
import { type Catalogue, parseCatalogue } from "../../../native/gettext/catalogue.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../../values/convert.ts";
import type { Value } from "../../../values/value.ts";

/** Each at its number. */
const CATEGORIES = ["LC_CTYPE", "LC_NUMERIC", "LC_TIME", "LC_COLLATE", "LC_MONETARY", "LC_MESSAGES", "LC_ALL"];
const MESSAGES = CATEGORIES.indexOf("LC_MESSAGES");
const DEFAULT_DOMAIN = "messages";
const DEFAULT_FOLDER = "/usr/share/locale";

let currentDomain = DEFAULT_DOMAIN;
const folders = new Map<string, string>();
const codesets = new Map<string, string>();
const catalogues = new Map<string, Catalogue | undefined>();

function bytesOf(value: Value): string {
  return systemBytes(value, "subroutine entry");
}

function localeOf(category: number): string {
  return requestedLocale(category, CATEGORIES[category]);
}

/** `de_AT.UTF-8@euro` and its shorter forms, down to `de`. */
function variantsOf(locale: string): string[] {
  const [, language, ...parts] = /^([^_.@]*)(_[^.@]*)?(\.[^@]*)?(@.*)?$/s.exec(locale) as RegExpExecArray;
  const [territories, sets, modifiers] = parts.map((part) => (part ? [part, ""] : [""]));
  return modifiers.flatMap((modifier) =>
    territories.flatMap((territory) => sets.map((set) => language + territory + set + modifier)),
  );
}

/** `LANGUAGE` lists those to try, unless the locale is C. */
function languagesFor(category: number): string[] {
  const locale = localeOf(category);
  const listed = locale === "C" ? [] : (environmentValue("LANGUAGE") || locale).split(":").filter(Boolean);
  const end = listed.findIndex((name) => name === "C" || name === "POSIX");
  return listed.slice(0, end < 0 ? undefined : end).flatMap(variantsOf);
}

function catalogueAt(path: string): Catalogue | undefined {
  if (!catalogues.has(path)) {
    const { number } = errno;
    catalogues.set(path, parseCatalogue(readSourceFile(path) ?? ""));
    errno.number = number;
  }
  return catalogues.get(path);
}

function recoded(bytes: string, from: string | undefined, to: string): string {
  if (from === undefined) return bytes;
  const [source, target] = [findEncoding(from), findEncoding(to)];
  return source && target && source !== target ? target.encoder().convert(source.decoder().convert(bytes)) : bytes;
}

/** With a `count`, chooses among the plural forms. */
function translate(given: Value, original: Value, category: number, count?: number): string | undefined {
  const domain = given === undefined ? currentDomain : bytesOf(given);
  const folder = folders.get(domain) ?? DEFAULT_FOLDER;
  for (const language of CATEGORIES[category] ? languagesFor(category) : []) {
    const catalogue = catalogueAt(`${folder}/${language}/${CATEGORIES[category]}/${domain}.mo`);
    const forms = catalogue?.messages.get(bytesOf(original));
    if (!catalogue || !forms) continue;
    const codeset = codesets.get(domain) ?? /\.([^@]+)/.exec(localeOf(0))?.[1] ?? "UTF-8";
    return recoded(forms[count === undefined ? 0 : catalogue.plural(count)] ?? forms[0], catalogue.charset, codeset);
  }
  return undefined;
}

function single([domain, original, category = MESSAGES]: Value[]): Value {
  return translate(domain, original, toInteger(category)) ?? bytesOf(original);
}

function counted([domain, singular, plural, number, category = MESSAGES]: Value[]): Value {
  const count = toInteger(number);
  return translate(domain, singular, toInteger(category), count) ?? bytesOf(count === 1 ? singular : plural);
}

/** A function that gives a domain's setting, after changing it if it is given one. */
function binding(settings: Map<string, string>, otherwise?: string): Native {
  return ([domain, value]) => {
    if (value !== undefined) settings.set(bytesOf(domain), bytesOf(value));
    return settings.get(bytesOf(domain)) ?? otherwise;
  };
}

export default function load(): void {
  defineNatives("Locale::gettext", {
    gettext: (values) => single([undefined, ...values]),
    dgettext: single,
    dcgettext: single,
    ngettext: (values) => counted([undefined, ...values]),
    dngettext: counted,
    dcngettext: counted,
    textdomain: ([domain]) => (currentDomain = bytesOf(domain) || DEFAULT_DOMAIN),
    bindtextdomain: binding(folders, DEFAULT_FOLDER),
    bind_textdomain_codeset: binding(codesets),
    constant([name]) {
      const number = CATEGORIES.indexOf(toCharacters(name));
      return number < 0 ? failing(EINVAL, 0) : number;
    },
  });
}
