const LATIN_PARTS = [1, 1, 2, 3, 4, 9, 10, 13, 14, 15, 16];

const SCRIPT_PARTS: Record<string, number> = { cyrillic: 5, arabic: 6, greek: 7, hebrew: 8, thai: 11, tis620: 11 };

/** Those of cp1250 to cp1258. */
const WINDOWS_SCRIPTS = "latin2 cyrillic latin1 greek turkish hebrew arabic baltic vietnamese".split(" ");

/** Other spellings, tried on a name in lower case. */
const ALIASES: [RegExp, (match: RegExpExecArray) => string][] = [
  [/\butf[-_]8(?:-strict)?$|^cp65001$/, () => "utf-8-strict"],
  [/^(?:(?:us-?)?ascii|c|(?:iso[-_]?)?646(?:[-_]?us)?|ansi_x3\.4[-_]?1968)$/, () => "ascii"],
  [/^utf-?(16|32)-?([bl]e)?$/, ([, bits, order = ""]) => `utf-${bits}${order}`],
  [/^(?:ucs-?2-?([bl]e)?|iso-10646-1)$/, ([, order = "be"]) => `ucs-2${order}`],
  [/^ucs-?4-?([bl]e)?$/, ([, order = ""]) => `utf-32${order}`],
  [/\b(?:iso[-_]?)?8859[-_]?(\d+)(?::\d+|-i)?$/, ([, part]) => `iso-8859-${part}`],
  [/\b(?:iso[-_]?)?latin[-_]?(\d+)$/, ([, number]) => `iso-8859-${number === "0" ? 15 : LATIN_PARTS[+number]}`],
  [/^(cyrillic|arabic|greek|hebrew|thai|tis-?620)$/, ([name]) => `iso-8859-${SCRIPT_PARTS[name.replace("-", "")]}`],
  [/\b(?:cp|ibm|ms|windows)[-_ ]?0?(\d{2,4})$/, ([, page]) => `cp${page}`],
  [
    /^win([a-z]+[12]?)$/,
    ([name, script]) => (WINDOWS_SCRIPTS.includes(script) ? `cp125${WINDOWS_SCRIPTS.indexOf(script)}` : name),
  ],
  [/^mac-?ce$/, () => "maccentraleurroman"],
  [/^macintosh$/, () => "macroman"],
  [/^(?:x[-_])?mac[-_](.*)$/, ([, script]) => `mac${script}`],
  [/\bkoi8[-_]*([ru])$/, ([, variant]) => `koi8-${variant}`],
  [/\beuc.*(jp|kr|cn)$|(jp|kr|cn).*euc$/, ([, after, before]) => `euc-${after ?? before}`],
  [/^jis$/, () => "7bit-jis"],
  [/^utf7$|^cp65000$/, () => "utf-7"],
  [/\bujis$/, () => "euc-jp"],
  [/\bshift.*jis$|\bsjis$/, () => "shiftjis"],
  [/\bwindows-31j$/, () => "cp932"],
  [/^gbk$/, () => "cp936"],
  [/\bgb[-_]?2312(?!-?raw)/, () => "euc-cn"],
  [/\buhc$|\bks_c_5601-1987$/, () => "cp949"],
  [/\bbig5-?hk(?:scs)?$|\bhk(?:scs)?[-_]?big5$/, () => "big5-hkscs"],
  [/\bbig-?5(?:-?et(?:en)?)?$/, () => "big5-eten"],
];

/** The name that a spelling stands for, in lower case. It need not be that of an encoding. */
export function resolveAlias(spelling: string): string {
  const name = spelling.toLowerCase().replace(/\s+/g, "");
  for (const [pattern, resolve] of ALIASES) {
    const match = pattern.exec(name);
    if (match) return resolve(match);
  }
  return name;
}
