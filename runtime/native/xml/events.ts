import type { Encoding } from "./encodings.ts";
import type { Fault } from "./errors.ts";
import type { Declaration } from "./input.ts";

export interface Name {
  /** As it is written. */
  readonly qualified: string;
  /** Without its prefix, where namespaces are heeded. */
  readonly local: string;
  readonly namespace?: string;
}

export interface Attribute {
  name: Name;
  readonly value: string;
  /** It comes from the DTD. */
  readonly isDefault?: boolean;
}

export interface Identifiers {
  system?: string;
  public?: string;
}

export interface Entity extends Identifiers {
  readonly name: string;
  readonly isParameter: boolean;
  /** Of an internal one. */
  value?: string;
  /** Its value as it is written. */
  literal?: string;
  notation?: string;
  base?: string;
  isOpen?: boolean;
}

export interface AttributeDefinition {
  readonly name: string;
  readonly type: string;
  /** `#REQUIRED`, `#IMPLIED` or `#FIXED` */
  keyword?: string;
  value?: string;
}

export interface ContentModel {
  readonly type: "EMPTY" | "ANY" | "MIXED" | "NAME" | "CHOICE" | "SEQ";
  readonly name?: string;
  readonly quantifier?: string;
  readonly children?: ContentModel[];
}

/** What a parser reports. The text of an event that has no handler goes to `Default`, except that of a tag. */
export interface Handlers {
  Default?(text: string): void;
  Start?(name: Name, attributes: Attribute[]): void;
  End?(name: Name): void;
  Char?(text: string): void;
  Proc?(target: string, data: string): void;
  Comment?(text: string): void;
  CdataStart?(): void;
  CdataEnd?(): void;
  XMLDecl?(declaration: Declaration): void;
  Doctype?(name: string, identifiers: Identifiers, hasSubset: boolean): void;
  DoctypeFin?(): void;
  Entity?(entity: Entity): void;
  Unparsed?(entity: Entity): void;
  Notation?(name: string, identifiers: Identifiers): void;
  Element?(name: string, model: ContentModel): void;
  Attlist?(element: string, definition: AttributeDefinition): void;
  NamespaceStart?(prefix: string, namespace: string): void;
  NamespaceEnd?(prefix: string): void;
  /** Finds the bytes of an external entity and has them parsed. False if either fails. */
  ExternEnt?(entity: Entity, parse: (bytes: string) => boolean): boolean;
}

export interface Settings {
  readonly namespaces: boolean;
  readonly parsesParameters: boolean;
  /** In place of what the document says. */
  readonly encoding?: string;
  findEncoding(name: string): Encoding | undefined;
  /** Hears of each fault while the parser still stands at it. */
  complain(fault: Fault): void;
}
