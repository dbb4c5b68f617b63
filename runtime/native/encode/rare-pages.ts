import { tableEncoding } from "../../encodings/code-pages.ts";
import type { Encoding } from "../../encodings/encoding.ts";

/** Code pages that the host does not know, as the character of each byte. One of 128 is the upper half, over ASCII. */
const PAGES: Record<string, string> = {
  cp37:
    "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87" +
    "\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07" +
    "\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a \xa0âäàáãå" +
    "çñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅ" +
    "ÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefg" +
    "hi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwx" +
    "yz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFG" +
    "HI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWX" +
    "YZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f",
  cp500:
    "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87" +
    "\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07" +
    "\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a \xa0âäàáãå" +
    "çñ[.<(+!&éêëèíîïìß]$*);^-/ÂÄÀÁÃÅ" +
    "ÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefg" +
    "hi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwx" +
    "yz¡¿ÐÝÞ®¢£¥·©§¶¼½¾¬|¯¨´×{ABCDEFG" +
    "HI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWX" +
    "YZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f",
  cp1047:
    "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x0a\x08\x87" +
    "\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\x85\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07" +
    "\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a \xa0âäàáãå" +
    "çñ¢.<(+|&éêëèíîïìß!$*);^-/ÂÄÀÁÃÅ" +
    "ÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefg" +
    "hi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwx" +
    "yz¡¿Ð[Þ®¬£¥·©§¶¼½¾Ý¨¯]´×{ABCDEFG" +
    "HI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWX" +
    "YZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f",
  "iso-8859-16":
    "\x80\x81\x82\x83\x84\x85\x86\x87\x88\x89\x8a\x8b\x8c\x8d\x8e\x8f\x90\x91\x92\x93\x94\x95\x96\x97" +
    "\x98\x99\x9a\x9b\x9c\x9d\x9e\x9f\xa0ĄąŁ€„Š§š©Ș«Ź\xadźŻ" +
    "°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏ" +
    "ĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîï" +
    "đńòóôőöśűùúûüęțÿ",
  MacCentralEurRoman:
    "ÄĀāÉĄÖÜáąČäčĆćéŹźĎíďĒēĖóėôöõúĚěü" +
    "†°Ę£§•¶ß®©™ę¨≠ģĮįĪ≤≥īĶ∂∑łĻļĽľĹĺŅ" +
    "ņŃ¬√ńŇ∆«»…\xa0ňŐÕőŌ–—“”‘’÷◊ōŔŕŘ‹›řŖ" +
    "ŗŠ‚„šŚśÁŤťÍŽžŪÓÔūŮÚůŰűŲųÝýķŻŁżĢˇ",
  MacGreek:
    "Ä¹²É³ÖÜ΅àâä΄¨çéèêë£™îï•½‰ôö¦€ùûü" +
    "†ΓΔΘΛΞΠß®©ΣΪ§≠°·Α±≤≥¥ΒΕΖΗΙΚΜΦΫΨΩ" +
    "άΝ¬ΟΡ≈Τ«»…\xa0ΥΧΆΈœ–―“”‘’÷ΉΊΌΎέήίόΏ" +
    "ύαβψδεφγηιξκλμνοπώρστθωςχυζϊϋΐΰ\xad",
  MacTurkish:
    "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü" +
    "†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø" +
    "¿¡¬√ƒ≈∆«»…\xa0ÀÃÕŒœ–—“”‘’÷◊ÿŸĞğİıŞş" +
    "‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\uf8ffÒÚÛÙ\uf8a0ˆ˜¯˘˙˚¸˝˛ˇ",
  MacIcelandic:
    "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü" +
    "Ý°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø" +
    "¿¡¬√ƒ≈∆«»…\xa0ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€ÐðÞþ" +
    "ý·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\uf8ffÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ",
};

export function rarePages(): Encoding[] {
  return Object.entries(PAGES).map(([name, characters]) =>
    tableEncoding(name, undefined, (byte) => {
      const character = characters[byte.charCodeAt(0) - (256 - characters.length)] ?? byte;
      return character === "\ufffd" ? undefined : character;
    }),
  );
}
