import { Content } from "./content.ts";
import { DeclarationReader } from "./declarations.ts";
import { Document } from "./document.ts";
import { Dtd } from "./dtd.ts";
import type { Fault } from "./errors.ts";
import type { Identifiers, Settings } from "./events.ts";
import { prologToken, type Token } from "./prolog-tokens.ts";

type Stage = "prolog" | "subset" | "after subset" | "after doctype" | "content" | "epilog";

/** A parser of XML 1.0 that takes a document in chunks. Its events, errors and positions are those of Expat. */
export class XmlParser {
  readonly document: Document;
  fault: Fault | undefined;
  private readonly content: Content;
  private readonly dtd: Dtd;
  private stage: Stage = "prolog";
  private externalSubset: Identifiers = {};

  constructor(settings: Settings) {
    this.document = new Document(settings);
    this.content = new Content(this.document);
    this.dtd = new Dtd(this.document);
  }

  /** False after a fault. */
  parse(bytes: string, isFinal: boolean): boolean {
    const { document } = this;
    const { root } = document;
    this.fault = document.attempt(() => {
      if (this.fault || root.isFinal) root.fail(this.fault ?? "finished", root.eventStart);
      root.append(bytes, isFinal);
      if (!root.hasEncoding) document.readDeclaration();
      document.readAll(() => this.step());
      root.eventStart = root.eventEnd = root.position;
      if (!isFinal) return;
      if (root.waiting !== "") root.fail("partialCharacter");
      if (this.stage !== "epilog") root.fail(this.content.isInCdata ? "unclosedCdata" : "noElement");
    });
    return this.fault === undefined;
  }

  private step(): void {
    const { document, stage } = this;
    const { root } = document;
    if (stage === "content") {
      this.content.step();
      if (this.content.open.length === 0) this.stage = "epilog";
    } else if (stage === "subset" && root.peek() !== "]") this.dtd.step();
    else if (stage === "subset" || stage === "after subset") this.closeSubset(prologToken(root));
    else if (root.peek() !== "<" || !document.readRemark()) this.outside(prologToken(root));
  }

  private outside(token: Token): void {
    const { document, stage } = this;
    if (token.kind === "space") document.passOn();
    else if (stage === "epilog") document.root.fail("junk", token.at);
    else if (token.text === "<!DOCTYPE" && stage === "prolog") this.doctype(this.dtd.gather(token));
    else if (/^<[^!]/.test(token.text)) {
      document.root.position = token.at;
      this.content.step();
      this.stage = this.content.open.length > 0 ? "content" : "epilog";
    } else document.root.fail("syntax", token.at);
  }

  private doctype(tokens: Token[]): void {
    const { document } = this;
    const { root, handlers } = document;
    const reader = new DeclarationReader(tokens, root);
    const name = reader.name();
    this.externalSubset = reader.next.kind === "word" ? reader.identifiers() : {};
    const hasSubset = reader.expect("[", ">") === "[";
    const isTaken = handlers.Doctype !== undefined;
    document.mayDeclareMore ||= this.externalSubset.system !== undefined;
    [root.eventStart, root.eventEnd] = [reader.previous.at, root.position];
    if (handlers.Doctype) handlers.Doctype(name, this.externalSubset, hasSubset);
    else this.dtd.passOn(hasSubset ? tokens : tokens.slice(0, -1));
    this.stage = "subset";
    if (!hasSubset) this.closeDoctype(isTaken);
  }

  private closeSubset({ kind, text, at }: Token): void {
    const { document } = this;
    const isExpected = this.stage === "subset" ? text === "]" : kind === "space" || text === ">";
    if (!isExpected) document.root.fail("syntax", at);
    this.stage = "after subset";
    if (text === ">") this.closeDoctype(false);
    else if (!document.handlers.Doctype) document.passOn();
  }

  private closeDoctype(isTaken: boolean): void {
    const { document, externalSubset } = this;
    const entity = { ...externalSubset, name: "", isParameter: true, base: document.base };
    if (externalSubset.system !== undefined && document.settings.parsesParameters && !document.isStandalone)
      document.withinExternal(entity, () => this.dtd.subset());
    this.stage = "after doctype";
    if (document.handlers.DoctypeFin || !isTaken) document.report("DoctypeFin");
  }
}
