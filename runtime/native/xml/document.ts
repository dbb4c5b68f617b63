import { type Fault, NEEDS_MORE, XmlError } from "./errors.ts";
import type { AttributeDefinition, Entity, Handlers, Settings } from "./events.ts";
import { Input } from "./input.ts";
import { referencedCharacter, Source } from "./source.ts";

export const PREDEFINED: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }),
);

/** Entities may make this much text, and beyond it this many times the size of the document. */
const [FREE_EXPANSION, AMPLIFICATION] = [2 ** 23, 100];

/** What the parts of a parser share: where it is reading, and what the DTD has declared. */
export class Document {
  handlers: Handlers = {};
  base: string | undefined;
  expandsEntities = true;
  readonly root: Input;
  /** The innermost text that is being read, and the innermost that is not an internal entity. */
  source: Source;
  input: Input;
  readonly entities = new Map<string, Entity>();
  readonly parameters = new Map<string, Entity>();
  readonly attributes = new Map<string, Map<string, AttributeDefinition>>();
  isStandalone = false;
  /** Whether there are declarations that may not have been read. */
  mayDeclareMore = false;
  private expansion = 0;

  constructor(readonly settings: Settings) {
    this.source = this.input = this.root = new Input(settings.findEncoding, settings.encoding);
  }

  /** Reports what has been read since the event started. */
  report<Name extends keyof Handlers>(name: Name, ...operands: Parameters<Required<Handlers>[Name]>): void {
    const handler = this.handlers[name] as ((...given: typeof operands) => void) | undefined;
    this.source.eventEnd = this.source.position;
    if (handler) handler(...operands);
    else this.passOn();
  }

  passOn(): void {
    this.source.eventEnd = this.source.position;
    this.handlers.Default?.(this.source.eventText);
  }

  readDeclaration(): void {
    const declaration = this.input.start(this.input !== this.root);
    this.isStandalone ||= declaration?.standalone === "yes";
    if (declaration) this.report("XMLDecl", declaration);
  }

  /** A comment or a processing instruction. False for anything else. */
  readRemark(): boolean {
    const { source } = this;
    const isComment = source.peek(1) === "!" && source.peek(2) === "-";
    if (!isComment && source.peek(1) !== "?") return false;
    source.position += 2;
    if (isComment) this.report("Comment", source.comment());
    else this.report("Proc", ...source.instruction());
    return true;
  }

  /** Takes steps to the end of the current source. One that runs out of input is taken again when more has come. */
  readAll(step: () => void): void {
    const { source } = this;
    let start = source.position;
    try {
      for (; !source.isAtEnd; start = source.position) {
        source.eventStart = start;
        step();
      }
    } catch (thrown) {
      if (thrown !== NEEDS_MORE) throw thrown;
      source.position = start;
      if (source.isFinal) source.fail("unclosedToken", source.eventStart);
    }
  }

  /** Undefined for one that may be declared in what was not read. */
  entity(name: string, at: number): Entity | undefined {
    const entity = this.entities.get(name);
    if (!entity && (this.isStandalone || !this.mayDeclareMore)) this.source.fail("undefinedEntity", at);
    if (entity?.notation !== undefined) this.source.fail("binaryEntity", at);
    return entity;
  }

  private opening<T>(entity: Entity, size: number, action: () => T): T {
    const { source, input } = this;
    this.expansion += size;
    if (entity.isOpen) source.fail("recursiveEntity", source.eventStart);
    if (this.expansion > FREE_EXPANSION && this.expansion > AMPLIFICATION * this.root.size)
      source.fail("amplification", source.eventStart);
    entity.isOpen = true;
    try {
      return action();
    } finally {
      entity.isOpen = false;
      this.source = source;
      this.input = input;
    }
  }

  withinInternal<T>(entity: Entity, read: () => T): T {
    return this.opening(entity, entity.value?.length ?? 0, () => {
      this.source = new Source(entity.value ?? "");
      return read();
    });
  }

  /** False if there is no handler to find it. */
  withinExternal(entity: Entity, read: () => void): boolean {
    const { source, input, handlers } = this;
    const parse = (bytes: string): boolean => {
      this.source = this.input = new Input(this.settings.findEncoding);
      this.input.append(bytes, true);
      this.root.size += bytes.length;
      const fault = this.attempt(() => {
        this.readDeclaration();
        read();
      });
      [this.source, this.input] = [source, input];
      return fault === undefined;
    };
    source.eventEnd = source.position;
    const wasRead = this.opening(entity, 0, () => handlers.ExternEnt?.(entity, parse));
    return wasRead === false ? source.fail("externalEntity", source.eventStart) : wasRead === true;
  }

  /** Gives what went wrong. */
  attempt(read: () => void): Fault | undefined {
    try {
      read();
    } catch (thrown) {
      if (thrown === NEEDS_MORE) return undefined;
      if (!(thrown instanceof XmlError)) throw thrown;
      this.settings.complain(thrown.fault);
      return thrown.fault;
    }
    return undefined;
  }

  /** An attribute's value, whose literal starts at `at`, with its references replaced and its white space as blanks. */
  attributeValue(literal: string, at: number): string {
    if (!/[&<\t\r\n]/.test(literal)) return literal;
    const { source } = this;
    const special = source.isInternal ? /[\t\r\n<&]/g : /\r\n|[\t\r\n<&]/g;
    const reader = new Source(literal);
    let value = "";
    for (let found = special.exec(literal); found; found = special.exec(literal)) {
      value += literal.slice(reader.position, found.index);
      reader.position = found.index;
      if (found[0] === "<") source.fail("invalidToken", at + found.index);
      if (found[0] === "&") value += this.replacement(referenceIn(reader, source, at), at + found.index);
      else [value, reader.position] = [`${value} `, special.lastIndex];
      special.lastIndex = reader.position;
    }
    return value + literal.slice(reader.position);
  }

  character(name: string, at: number): string {
    return referencedCharacter(name) ?? this.source.fail("badCharacterReference", at);
  }

  private replacement(name: string, at: number): string {
    if (name[0] === "#") return this.character(name, at);
    if (PREDEFINED.has(name)) return PREDEFINED.get(name) as string;
    const entity = this.entity(name, this.entities.has(name) ? at : this.source.eventStart);
    if (!entity) return "";
    const value = entity.value ?? this.source.fail("externalInAttribute", at);
    return this.withinInternal(entity, () => this.attributeValue(value, 0));
  }
}

/** A reference within a literal, which starts at `at` in `source`. */
export function referenceIn(literal: Source, source: Source, at: number): string {
  try {
    return literal.reference();
  } catch {
    return source.fail("invalidToken", at + literal.position);
  }
}

/** The value of an attribute that is not CDATA. */
export function collapsed(value: string): string {
  return value.replace(/^ +| +$/g, "").replace(/ +/g, " ");
}
