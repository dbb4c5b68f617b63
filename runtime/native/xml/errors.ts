/** Expat's errors, each with its number and its message. */
export const FAULTS = {
  syntax: [2, "syntax error"],
  noElement: [3, "no element found"],
  invalidToken: [4, "not well-formed (invalid token)"],
  unclosedToken: [5, "unclosed token"],
  partialCharacter: [6, "partial character"],
  mismatchedTag: [7, "mismatched tag"],
  duplicateAttribute: [8, "duplicate attribute"],
  junk: [9, "junk after document element"],
  parameterReference: [10, "illegal parameter entity reference"],
  undefinedEntity: [11, "undefined entity"],
  recursiveEntity: [12, "recursive entity reference"],
  asynchronousEntity: [13, "asynchronous entity"],
  badCharacterReference: [14, "reference to invalid character number"],
  binaryEntity: [15, "reference to binary entity"],
  externalInAttribute: [16, "reference to external entity in attribute"],
  misplacedDeclaration: [17, "XML or text declaration not at start of entity"],
  unknownEncoding: [18, "unknown encoding"],
  wrongEncoding: [19, "encoding specified in XML declaration is incorrect"],
  unclosedCdata: [20, "unclosed CDATA section"],
  externalEntity: [21, "error in processing external entity reference"],
  unboundPrefix: [27, "unbound prefix"],
  undeclaredPrefix: [28, "must not undeclare prefix"],
  incompleteEntity: [29, "incomplete markup in parameter entity"],
  xmlDeclaration: [30, "XML declaration not well-formed"],
  textDeclaration: [31, "text declaration not well-formed"],
  publicId: [32, "illegal character(s) in public id"],
  finished: [36, "parsing finished"],
  reservedXml: [38, "reserved prefix (xml) must not be undeclared or bound to another namespace name"],
  reservedXmlns: [39, "reserved prefix (xmlns) must not be declared or undeclared"],
  reservedNamespace: [40, "prefix must not be bound to one of the reserved namespace names"],
  amplification: [43, "limit on input amplification factor (from DTD and entities) breached"],
} as const;

export type Fault = keyof typeof FAULTS;

/** Its place is where the parser's current event starts. */
export class XmlError {
  constructor(readonly fault: Fault) {}
}

/** Thrown when the input ends within a token. The parser starts that token again when more has arrived. */
export const NEEDS_MORE: object = {};
