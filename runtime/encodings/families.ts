/** The encodings that have tables, by the module of Encode that holds them. The tables are that module's stand-in. */
export const FAMILIES: Readonly<Record<string, string>> = {
  Byte: `AdobeStandardEncoding MacArabic MacCentralEurRoman MacCroatian MacCyrillic MacFarsi MacGreek MacIcelandic MacRoman
    MacRomanian MacRumanian MacSami MacTurkish cp1006 cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 cp424
    cp437 cp737 cp775 cp850 cp852 cp855 cp856 cp857 cp858 cp860 cp861 cp862 cp863 cp864 cp865 cp866 cp869 cp874 hp-roman8
    iso-8859-2 iso-8859-3 iso-8859-4 iso-8859-5 iso-8859-6 iso-8859-7 iso-8859-8 iso-8859-9 iso-8859-10 iso-8859-11
    iso-8859-13 iso-8859-14 iso-8859-15 iso-8859-16 koi8-f koi8-r koi8-u nextstep viscii`,
  EBCDIC: "cp37 cp500 cp875 cp1026 cp1047 posix-bc",
  Symbol: "AdobeSymbol AdobeZdingbat MacDingbats dingbats symbol",
  CN: "cp936 euc-cn gb2312-raw",
  JP: "cp932 euc-jp jis0201-raw jis0208-raw jis0212-raw shiftjis",
  KR: "cp949 euc-kr ksc5601-raw",
  TW: "big5-eten big5-hkscs cp950",
};

export function namesIn(family: string): string[] {
  return FAMILIES[family].split(/\s+/);
}

/** In any case of letters. */
export function familyOf(name: string): string | undefined {
  const isMember = (member: string): boolean => member.toLowerCase() === name.toLowerCase();
  return Object.keys(FAMILIES).find((family) => namesIn(family).some(isMember));
}
