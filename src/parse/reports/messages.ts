/** Every message of the parser, in perl's words, without the place that is added to it. */
import type { Category } from "../../../runtime/values/warning-categories.ts";

export const errors = {
  syntax: "syntax error",
  missingBracket: "Missing right curly or square bracket",
  unmatchedBracket: (bracket: string) => `Unmatched right ${bracket === "}" ? "curly" : "square"} bracket`,
  unrecognizedCharacter: (character: string, before: string, column: number) =>
    `Unrecognized character ${character}; marked by <-- HERE after ${before}<-- HERE near column ${column}`,
  runaway: (delimiters: string, line: number) =>
    `  (Might be a runaway multi-line ${delimiters} string starting on line ${line})\n`,
  conflictMarker: "Version control conflict marker",
  tooManyErrors: (file: string) => `${file} has too many errors.\n`,
  tooDeep: "Code is nested too deeply to be compiled",
  beginAfterErrors: "BEGIN not safe after errors--compilation aborted",
  versionWithinVersion: "use VERSION of 5.39 or above is not permitted while another use VERSION is in scope",
  versionWithinLaterVersion: "use VERSION is not permitted while another use VERSION of 5.39 or above is in scope",
  versionDowngraded: "Downgrading a use VERSION declaration to below v5.11 is not permitted",
  notAscii: (byte: number) =>
    `Use of non-ASCII character 0x${byte.toString(16).toUpperCase()} illegal when 'use source::encoding "ascii"' is in effect`,
  malformedUtf8: "Malformed UTF-8 character (fatal)",

  unterminatedString: (terminator: string) => {
    const quote = terminator.includes('"') ? "'" : '"';
    return `Can't find string terminator ${quote}${terminator}${quote} anywhere before EOF`;
  },
  unterminatedSearch: "Search pattern not terminated",
  unterminatedPart: (operator: "Substitution" | "Transliteration", part: "pattern" | "replacement") =>
    `${operator} ${part} not terminated`,
  unterminatedAngles: "Unterminated <> operator",
  unterminatedHeredocTag: "Unterminated delimiter for here document",
  unterminatedPrototype: "Prototype not terminated",
  unterminatedAttribute: "Unterminated attribute parameter in attribute list",
  unterminatedFormat: "Format not terminated",
  unterminatedPatternCode: "Sequence (?{...}) not terminated with ')'",
  bareHeredoc: 'Use of bare << to mean <<"" is forbidden',
  heredocIndentation: (line: number) => `Indentation on line ${line} of here-doc doesn't match delimiter`,
  finalDollar: "Final $ should be \\$ or $name",

  missingBraces: (letter: string) => `Missing braces on \\${letter}{}`,
  missingRightBrace: (letter: string) => `Missing right brace on \\${letter}{}`,
  emptyOctal: "Empty \\o{}",
  invalidCodePoint: "Invalid hexadecimal number in \\N{U+...}",
  unknownCharacterName: (name: string) => `Unknown charname '${name}'`,
  missingControlName: "Missing control char name in \\c",
  unprintableControlName: 'Character following "\\c" must be printable ASCII',
  controlBrace: 'Use ";" instead of "\\c{"',
  codePointTooLarge: (code: string) =>
    `Use of code point 0x${code} is not allowed; the permissible max is 0x7FFFFFFFFFFFFFFF (0x7FFFFFFFFFFFFFFF)`,
  invalidRange: (range: string) => `Invalid range "${range}" in transliteration operator`,
  namedSequence: (written: string) => `${written} must not be a named sequence in transliteration operator`,
  ambiguousRange: "Ambiguous range in transliteration operator",
  unknownModifier: (flag: string) => `Unknown regexp modifier "/${flag}"`,
  repeatedModifier: (flag: string) =>
    flag === "a"
      ? 'Regexp modifier "/a" may appear a maximum of twice'
      : `Regexp modifier "/${flag}" may not appear twice`,
  exclusiveModifiers: (first: string, second: string) =>
    `Regexp modifiers "/${first}" and "/${second}" are mutually exclusive`,
  negatedResult: (operator: string) => `Using !~ with ${operator} doesn't make sense`,

  illegalDigit: (base: string, digit: string) => `Illegal ${base} digit '${digit}'`,
  noDigits: (base: string) => `No digits found for ${base} literal`,
  identifierTooLong: "Identifier too long",
  leadingZero: "Numeric variables with more than one digit may not start with '0'",
  badName: (name: string) => `Bad name after ${name}`,
  unsupportedVariable: (name: string) => `$${name} is no longer supported as of Perl 5.30`,
  callersLexical: (variable: string) =>
    `Looking for ${variable} among the caller's lexicals, as an eval in package DB does, is not supported by pl2js`,
  globalSymbol: (variable: string) =>
    `Global symbol "${variable}" requires explicit package name (did you forget to declare "my ${variable}"?)`,
  strictBareword: (word: string) => `Bareword "${word}" not allowed while "strict subs" in use`,
  barewordHandle: (word: string) =>
    `Bareword filehandle "${word}" not allowed under 'no feature "bareword_filehandles"'`,
  asyncWithoutSub: "Expected sub or method to follow async",
  awaitOutsideAsync: "Cannot 'await' outside of an 'async sub'",
  packageLoop: "a foreach loop whose variable is not lexical",
  awaitInside: (what: string) => `await is not allowed inside ${what}`,
  notKeyword: (word: string) => `CORE::${word} is not a keyword`,
  bareDump: "dump() must be written as CORE::dump() as of Perl 5.30",
  multidimensional: "Multidimensional hash lookup is disabled",
  containerAsReference: (sigil: string) => `Can't use ${sigil === "@" ? "an array" : "a hash"} as a reference`,

  globalInDeclaration: (variable: string, declarator: string) => `Can't use global ${variable} in "${declarator}"`,
  packageInDeclaration: (variable: string, declarator: string) =>
    declarator === "our"
      ? `No package name allowed for ${variable[0] === "&" ? "subroutine" : "variable"} ${variable} in "our"`
      : `"${declarator}" ${variable[0] === "&" ? "subroutine" : "variable"} ${variable} can't be in a package`,
  cannotDeclare: (what: string, declarator: string) => `Can't declare ${what} in "${declarator}"`,
  redeclaration: (inner: string, outer: string) => `Can't redeclare "${inner}" in "${outer}"`,
  noSuchField: (key: string, variable: string, kind: string) =>
    `No such class field "${key}" in variable ${variable} of type ${kind}`,
  noSuchClass: (name: string) => `No such class ${name}`,
  declaredReferencesOff: "The experimental declared_refs feature is not enabled",
  referenceAliasingOff: "Experimental aliasing via reference not enabled",
  stateInList: "Initialization of state variables in list currently forbidden",
  myInFalseConditional: "This use of my() in false conditional is no longer allowed",
  emptyAttributeList: "Use of := for an empty attribute list is not allowed",
  attributeSeparator: (character: string) =>
    character === ""
      ? "Unterminated attribute list"
      : `Invalid separator character ${character === "'" ? `"'"` : `'${character}'`} in attribute list`,
  missingLoopSigil: "Missing $ on loop variable",

  cannotModify: (what: string, operation: string) => `Can't modify ${what} in ${operation}`,
  nonLvalueCall: (name: string) => `non-lvalue subroutine call of &${name}`,
  cannotAlias: (what: string, operation: string) => `Can't modify reference to ${what} in ${operation}`,
  listAndScalar: "Assignment to both a list and a scalar",
  localLexical: (variable: string) => `Can't localize lexical variable ${variable}`,

  notEnoughArguments: (name: string) => `Not enough arguments for ${name}`,
  tooManyArguments: (name: string) => `Too many arguments for ${name}`,
  argumentType: (position: number, name: string, wanted: string, given: string) =>
    `Type of arg ${position} to ${name} must be ${wanted} (not ${given})`,
  forbiddenOnScalar: (name: string) => `Experimental ${name} on scalar is now forbidden`,
  malformedPrototype: (name: string, prototype: string) => `Malformed prototype for ${name}: ${prototype}`,
  commaAfter: (what: "filehandle" | "subroutine name") => `No comma allowed after ${what}`,
  definedAggregate: (sigil: string) =>
    `Can't use 'defined(${sigil === "@" ? "@array" : "%hash"})' (Maybe you should just omit the defined()?)`,
  existsArgument: "exists argument is not a HASH or ARRAY element or a subroutine",
  existsCall: "exists argument is not a subroutine name",
  deleteArgument: "delete argument is not a HASH or ARRAY element or slice",
  deleteLocalPairs: (sigil: string) =>
    `delete argument is ${sigil === "@" ? "index/value array" : "key/value hash"} slice, use ${sigil === "@" ? "array" : "hash"} slice`,
  requireLeadingColons: (name: string) => `Bareword in require must not start with a double-colon: "${name}"`,
  anglesInRequire: "<> at require-statement should be quotes",
  missingComma: (name: string) => `Missing comma after first argument to ${name} function`,
  useInExpression: (word: string) => `"${word}" not allowed in expression`,
  invalidVersion: (reason: string) => `Invalid version format (${reason})`,

  anonymousSubWithoutBody: "Illegal declaration of anonymous subroutine",
  subWithoutBody: (name: string) => `Illegal declaration of subroutine ${name}`,
  missingSubName: (declarator: string) => `Missing name in "${declarator} sub"`,
  constOnNamedSub: ":const is not permitted on named subroutines",
  attributesAfterSignature: "Subroutine attributes must come before the signature",
  parameterSigil: "A signature parameter must start with '$', '@' or '%'",
  afterSigil: "Illegal character following sigil in a subroutine signature",
  commentAfterSigil: "'#' not allowed immediately following a sigil in a subroutine signature",
  afterParameter: "Illegal operator following parameter in a subroutine signature",
  mandatoryAfterOptional: "Mandatory parameter follows optional parameter",
  slurpyNotLast: "Slurpy parameter not last",
  multipleSlurpies: "Multiple slurpy parameters not allowed",
  slurpyDefault: "A slurpy parameter may not have a default value",
  namedParameterSigil: "A named signature parameter must start with '$'",
  namelessParameter: "Named parameters must actually have a name",
  positionalAfterNamed: "Positional parameter follows named parameter",
  duplicateParameter: "Duplicated subroutine parameter name",
  missingDefault: "Optional parameter lacks default expression",
  topicAsParameter: (variable: string) => `Can't use global ${variable} in subroutine signature`,

  outsideClass: (keyword: string) => `Cannot '${keyword}' outside of a 'class'`,
  classTokenOutsideMethod: "Cannot use __CLASS__ outside of a method or field initializer expression",
  fieldInMethod: "Field declarations are not allowed within methods",
  fieldOutsideMethod: (field: string) => `Field ${field} is not accessible outside a method`,
  foreignField: (field: string, owner: string | undefined, user: string) =>
    `Field ${field} of "${owner}" is not accessible in a method of "${user}"`,
  unknownAttribute: (of: "class" | "field", name: string) => `Unrecognized ${of} attribute ${name}`,
  isaWithoutValue: "Class attribute isa requires a value",
  isaTrailer: (text: string) => `Unexpected characters while parsing class :isa attribute: ${text}`,
  secondSuperclass: "Class already has a superclass, cannot add another",
  secondParameterName: "Field already has a parameter name, cannot add another",
  paramOnAggregate: "Only scalar fields can take a :param attribute",
  writerOnAggregate: "Cannot apply a :writer attribute to a non-scalar field",
  invalidAccessorName: (name: string) => `"${name}" is not a valid name for a generated method`,
};

/** The warnings of experiments that came after 5.36. */
export const laterExperiments = {
  class: (keyword: string) => ({ name: "class", text: `${keyword} is experimental` }),
  keyword: (keyword: string) => ({ name: `keyword_${keyword}`, text: `${keyword} is experimental` }),
  namedParameters: { name: "signature_named_parameters", text: "Named parameters in signatures are experimental" },
};

export interface Warning {
  category: Category;
  text: string;
  /** Given even where nothing asks for warnings. */
  byDefault: boolean;
}

function optional(category: Category, text: string): Warning {
  return { category, text, byDefault: false };
}

function severe(category: Category, text: string): Warning {
  return { category, text, byDefault: true };
}

export const warnings = {
  masks: (declarator: string, variable: string, where: "scope" | "statement") =>
    optional(
      "shadow",
      `"${declarator}" ${variable[0] === "&" ? "subroutine" : "variable"} ${variable} masks earlier declaration in same ${where}`,
    ),
  notNumeric: (text: string) => optional("numeric", text),
  redeclared: (variable: string) => optional("shadow", `"our" variable ${variable} redeclared`),
  meantLocal: optional("shadow", '\t(Did you mean "local" instead of "our"?)\n'),
  notShared: (variable: string) =>
    optional("closure", `${variable[0] === "&" ? "Subroutine" : "Variable"} "${variable}" will not stay shared`),
  notAvailable: (variable: string) =>
    optional("closure", `${variable[0] === "&" ? "Subroutine" : "Variable"} "${variable}" is not available`),
  notImported: (variable: string) => severe("misc", `Variable "${variable}" is not imported`),
  meantSub: (name: string) => severe("misc", `\t(Did you mean &${name} instead?)\n`),
  missingParentheses: (word: string) => optional("parenthesis", `Parentheses missing around "${word}" list`),
  sortVariable: (declarator: string, name: string) =>
    optional("syntax", `"${declarator} $${name}" used in sort comparison`),

  experimentalSwitch: (word: string) => severe("experimental::smartmatch", `${word} is experimental`),
  experimentalBuiltin: (name: string) => severe("experimental::builtin", `Built-in function '${name}' is experimental`),
  experimentalTry: severe("experimental::try", "try/catch is experimental"),
  experimentalFinally: severe("experimental::try", "try/catch/finally is experimental"),
  experimentalDefer: severe("experimental::defer", "defer is experimental"),
  experimentalForList: severe("experimental::for_list", "for my (...) is experimental"),
  experimentalAliasing: severe("experimental::refaliasing", "Aliasing via reference is experimental"),
  experimentalDeclaredReferences: severe("experimental::declared_refs", "Declaring references is experimental"),
  lvalueTooLate: optional("misc", "lvalue attribute ignored after the subroutine has been defined"),
  experimentalConst: severe("experimental::const_attr", ":const is experimental"),
  experimentalDelimiter: (delimiter: string) =>
    severe("experimental::extra_paired_delimiters", `Use of '${delimiter}' is experimental as a string delimiter`),
  deprecatedDelimiter: (delimiter: string) =>
    severe("deprecated", `Use of '${delimiter}' is deprecated as a string delimiter`),
  argumentsWithSignature: (use: "Use" | "Implicit use", operation: string) =>
    severe(
      "experimental::args_array_with_signatures",
      `${use} of @_ in ${operation} with signatured subroutine is experimental`,
    ),

  uselessInVoid: (what: string) => optional("void", `Useless use of ${what} in void context`),
  uselessWithoutValues: (name: string) => optional("syntax", `Useless use of ${name} with no values`),
  uselessLocal: (what: string) => optional("syntax", `Useless localization of ${what}`),
  uselessModifier: (flag: string, operator: string) =>
    optional("regexp", `Use of /${flag} modifier is meaningless ${operator}`),
  uselessDelete: optional("misc", "Useless use of /d modifier in transliteration operator"),
  uselessEnd: optional("misc", "Useless use of \\E"),
  longReplacement: optional("misc", "Replacement list is longer than search list"),
  assignmentAsCondition: optional("syntax", "Found = in conditional, should be =="),
  barewordAsCondition: optional("bareword", "Bareword found in conditional"),
  valueCanBeZero: (what: string) => optional("misc", `Value of ${what} can be "0"; test with defined()`),
  controlFlowPrecedence: optional("syntax", "Possible precedence issue with control flow operator"),
  bitwisePrecedence: (operator: string) =>
    optional("precedence", `Possible precedence problem on bitwise ${operator} operator`),
  reversedOperator: (operator: string) => optional("syntax", `Reversed ${operator}= operator`),
  negatedTilde: optional("syntax", "!=~ should be !~"),
  bindsAggregate: (operation: string, variable: string | undefined, sigil: string) => {
    const generic = sigil === "@" ? "@array" : "%hash";
    return optional(
      "misc",
      `Applying ${operation} to ${variable ?? generic} will act on scalar(${variable ?? generic})`,
    );
  },
  lengthOfAggregate: (variable: string) => {
    const count = `scalar(${variable[0] === "%" ? "keys " : ""}${variable})`;
    return optional("syntax", `length() used on ${variable} (did you mean "${count}"?)`);
  },
  scalarSlice: (name: string, subscript: string) =>
    optional("syntax", `Scalar value @${name}${subscript} better written as $${name}${subscript}`),
  pairsInScalar: (slice: string) => optional("syntax", `%${slice} in scalar context better written as $${slice}`),
  patternAsString: (pattern: string) => optional("syntax", `/${pattern}/ should probably be written as "${pattern}"`),
  interpretedAsFunction: (name: string) => optional("syntax", `${name} (...) interpreted as function`),
  unreachable: optional("exec", "Statement unlikely to be reached"),
  meantSystem: optional("exec", "\t(Maybe you meant system() when you said exec()?)\n"),
  multidimensional: (written: string) => optional("syntax", `Multidimensional syntax ${written} not supported`),
  sortInScalar: optional("scalar", "Useless use of sort in scalar context"),
  statOfArray: (name: string | undefined) =>
    optional(
      "syntax",
      `Array passed to stat will be coerced to a scalar${name ? ` (did you want stat $${name}[0]?)` : ""}`,
    ),
  eachOfAnonymous: (what: string) =>
    optional("syntax", `each on anonymous ${what} will always start from the beginning`),
  openPrecedence: (name: string) => severe("precedence", `Precedence problem: open ${name} should be open(${name})`),
  ambiguousUnary: (name: string) => severe("ambiguous", `Warning: Use of "${name}" without parentheses is ambiguous`),
  oldSeparator: optional("syntax", "Old package separator used in string"),
  meantApostrophe: (written: string) => optional("syntax", `\t(Did you mean "${written}" instead?)\n`),
  backreferenceInCode: (digit: string) => optional("syntax", `Can't use \\${digit} to mean $${digit} in expression`),
  unquotedHandler: (name: string) => optional("syntax", `You need to quote "${name}"`),
  elseif: severe("syntax", "elseif should be elsif"),

  commasInWords: optional("qw", "Possible attempt to separate words with commas"),
  commentsInWords: optional("qw", "Possible attempt to put comments in qw() list"),
  backreference: (digit: string) => optional("syntax", `\\${digit} better written as $${digit}`),
  unintendedArray: (name: string) => optional("ambiguous", `Possible unintended interpolation of @${name} in string`),
  unintendedSeparator: optional("ambiguous", "Possible unintended interpolation of $\\ in regex"),
  unrecognizedEscape: (letter: string) => optional("misc", `Unrecognized escape \\${letter} passed through`),
  clearerControl: (written: string, plain: string) =>
    optional("syntax", `"\\c${written}" is more clearly written simply as "${plain}"`),
  earlyEnd: (base: "hex" | "octal", character: string, letter: string, resolved: string) =>
    optional("digit", `Non-${base} character '${character}' terminates \\${letter} early.  Resolved as "${resolved}"`),
  misplacedUnderscore: optional("syntax", "Misplaced _ in number"),
  versionChanged: severe(
    "deprecated",
    "Changing use VERSION while another use VERSION is in scope is deprecated, and will become fatal in Perl 5.46",
  ),
  hexadecimalFloat: (problem: string) => optional("overflow", `Hexadecimal float: ${problem}`),
  integerOverflow: (base: string) => severe("overflow", `Integer overflow in ${base} number`),
  nonPortable: (base: string, limit: string) =>
    optional("portable", `${base[0].toUpperCase()}${base.slice(1)} number > ${limit} non-portable`),

  reservedWord: (word: string) => optional("reserved", `Unquoted string "${word}" may clash with future reserved word`),
  nonexistentPackage: (word: string) => optional("bareword", `Bareword "${word}" refers to nonexistent package`),
  ambiguousCall: (name: string) =>
    optional("ambiguous", `Ambiguous call resolved as CORE::${name}(), qualify as such or use &`),
  ambiguousBraces: (sigil: string, name: string) =>
    optional("ambiguous", `Ambiguous use of ${sigil}{${name}} resolved to ${sigil}${name}`),
  operatorExpected: (what: string) => severe("syntax", `${what} found where operator expected`),
  missingOperator: (before: string) => severe("syntax", `\t(Missing operator before ${before}?)\n`),
  missingSemicolon: severe("syntax", "\t(Missing semicolon on previous line?)\n"),
  meantPredeclared: (name: string) => severe("syntax", `\t(Do you need to predeclare ${name}?)\n`),

  tooEarlyForPrototype: (name: string) => optional("prototype", `${name}() called too early to check prototype`),
  prototypeAfter: (slurp: string, name: string, prototype: string) =>
    optional("illegalproto", `Prototype after '${slurp}' for ${name} : ${prototype}`),
  prototypeBracket: (name: string, prototype: string) =>
    optional("illegalproto", `Missing ']' in prototype for ${name} : ${prototype}`),
  prototypeCharacter: (name: string, prototype: string) =>
    optional("illegalproto", `Illegal character in prototype for ${name} : ${prototype}`),
  prototypeAfterTopic: (name: string, prototype: string) =>
    optional("illegalproto", `Illegal character after '_' in prototype for ${name} : ${prototype}`),
  prototypeOverridden: (written: string, attribute: string, name: string) =>
    optional("prototype", `Prototype '${written}' overridden by attribute 'prototype(${attribute})' in ${name}`),
  prototypeDiscarded: (prototype: string) =>
    optional("misc", `Attribute prototype(${prototype}) discards earlier prototype attribute in same sub`),
};
