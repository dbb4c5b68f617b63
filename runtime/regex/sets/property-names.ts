// The host's RegExp wants Unicode's names spelled exactly, while perl ignores case, spaces, hyphens and underscores.

/** Aliases are joined by `=`; the first is what the host is given. */
const CATEGORIES = `L=Letter LC=CasedLetter=L& Lu=UppercaseLetter Ll=LowercaseLetter Lt=TitlecaseLetter=Title=Titlecase
Lm=ModifierLetter Lo=OtherLetter M=Mark=CombiningMark Mn=NonspacingMark Mc=SpacingMark Me=EnclosingMark N=Number
Nd=DecimalNumber=Digit Nl=LetterNumber No=OtherNumber P=Punctuation=Punct Pc=ConnectorPunctuation Pd=DashPunctuation
Ps=OpenPunctuation Pe=ClosePunctuation Pi=InitialPunctuation Pf=FinalPunctuation Po=OtherPunctuation S=Symbol
Sm=MathSymbol Sc=CurrencySymbol Sk=ModifierSymbol So=OtherSymbol Z=Separator Zs=SpaceSeparator Zl=LineSeparator
Zp=ParagraphSeparator C=Other Cc=Control=Cntrl Cf=Format Cs=Surrogate Co=PrivateUse Cn=Unassigned`;

const BINARY = `ASCII Any=All=Unicode Assigned AHex=ASCIIHexDigit Alpha=Alphabetic Bidi_C=BidiControl Bidi_M=BidiMirrored
CI=CaseIgnorable Cased CWCF=ChangesWhenCasefolded CWCM=ChangesWhenCasemapped CWL=ChangesWhenLowercased
CWKCF=ChangesWhenNFKCCasefolded CWT=ChangesWhenTitlecased CWU=ChangesWhenUppercased Dash DI=DefaultIgnorableCodePoint
Dep=Deprecated Dia=Diacritic Emoji EComp=EmojiComponent EMod=EmojiModifier EBase=EmojiModifierBase EPres=EmojiPresentation
ExtPict=ExtendedPictographic Ext=Extender Gr_Base=GraphemeBase Gr_Ext=GraphemeExtend Hex=HexDigit IDSB=IDSBinaryOperator
IDST=IDSTrinaryOperator IDC=IDContinue IDS=IDStart Ideo=Ideographic Join_C=JoinControl LOE=LogicalOrderException
Lower=Lowercase Math NChar=NoncharacterCodePoint Pat_Syn=PatternSyntax Pat_WS=PatternWhiteSpace QMark=QuotationMark
Radical RI=RegionalIndicator STerm=SentenceTerminal SD=SoftDotted Term=TerminalPunctuation UIdeo=UnifiedIdeograph
Upper=Uppercase VS=VariationSelector White_Space=WSpace=SpacePerl=XPerlSpace XIDC=XIDContinue XIDS=XIDStart`;

/** Those of Unicode 14, which perl 5.36 has. Their four-letter codes need no entry. */
const SCRIPTS = `Adlam Ahom Arabic Armenian Avestan Balinese Bamum Batak Bengali Bhaiksuki Bopomofo Brahmi Braille Buginese
Buhid Carian Chakma Cham Cherokee Chorasmian Coptic Cuneiform Cypriot Cyrillic Deseret Devanagari Dogra Duployan Elbasan
Elymaic Ethiopic Georgian Glagolitic Gothic Grantha Greek Gujarati Gurmukhi Han Hangul Hanunoo Hatran Hebrew Hiragana
Javanese Kaithi Kannada Katakana Kharoshthi Khmer Khojki Khudawadi Lao Latin Lepcha Limbu Lisu Lycian Lydian Mahajani
Makasar Malayalam Mandaic Manichaean Marchen Medefaidrin Miao Modi Mongolian Mro Multani Myanmar Nabataean Nandinagari
Newa Nko Nushu Ogham Oriya Osage Osmanya Palmyrene Phoenician Rejang Runic Samaritan Saurashtra Sharada Shavian Siddham
Sinhala Sogdian Soyombo Sundanese Syriac Tagalog Tagbanwa Takri Tamil Tangsa Tangut Telugu Thaana Thai Tibetan Tifinagh
Tirhuta Toto Ugaritic Vai Vithkuqi Wancho Yezidi Yi
Anatolian_Hieroglyphs Bassa_Vah Canadian_Aboriginal Caucasian_Albanian Cypro_Minoan Dives_Akuru
Egyptian_Hieroglyphs Gunjala_Gondi Hanifi_Rohingya Imperial_Aramaic Inscriptional_Pahlavi Inscriptional_Parthian Kayah_Li
Khitan_Small_Script Linear_A Linear_B Masaram_Gondi Meetei_Mayek Mende_Kikakui Meroitic_Cursive Meroitic_Hieroglyphs
New_Tai_Lue Nyiakeng_Puachue_Hmong Ol_Chiki Old_Hungarian Old_Italic Old_North_Arabian Old_Permic Old_Persian Old_Sogdian
Old_South_Arabian Old_Turkic Old_Uyghur Pahawh_Hmong Pau_Cin_Hau Phags_Pa Psalter_Pahlavi SignWriting Sora_Sompeng
Syloti_Nagri Tai_Le Tai_Tham Tai_Viet Warang_Citi Zanabazar_Square`;

export function scriptNames(): string[] {
  return SCRIPTS.split(/\s/);
}

export function loose(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}

const indexes = new Map<string, Map<string, string>>();

function lookUp(table: string, name: string): string | undefined {
  let index = indexes.get(table);
  if (!index) {
    index = new Map();
    for (const entry of table.split(/\s/).reverse())
      for (const alias of loose(entry).split("=")) index.set(alias, entry.split("=")[0]);
    indexes.set(table, index);
  }
  return index.get(name);
}

// Each takes a loose name.

export function categoryNamed(name: string): string | undefined {
  return lookUp(CATEGORIES, name);
}

export function binaryPropertyNamed(name: string): string | undefined {
  return lookUp(BINARY, name);
}

export function scriptNamed(name: string): string | undefined {
  if (!/^[a-z]+$/.test(name)) return undefined;
  const script = lookUp(SCRIPTS, name) ?? name[0].toUpperCase() + name.slice(1);
  try {
    new RegExp(`\\p{sc=${script}}`, "u");
    return script;
  } catch {
    return undefined;
  }
}
