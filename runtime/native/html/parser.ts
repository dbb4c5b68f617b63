import { callValue } from "../../symbols/calls.ts";
import { callMethod } from "../../symbols/methods.ts";
import { ArrayValue, anonymousArray } from "../../values/array.ts";
import { isTrue } from "../../values/convert.ts";
import type { HashValue } from "../../values/hash.ts";
import { swept } from "../../values/lifetime.ts";
import { Referent } from "../../values/referent.ts";
import { charactersOf, joinTexts, utf8 } from "../../values/text.ts";
import { type Text, type Value, VOID } from "../../values/value.ts";
import { type Argspec, characterCount, type Event, folded, type Surroundings } from "./argspec.ts";
import type { EventName, Span, Switches } from "./options.ts";
import { type Listener, Scanner } from "./scanner.ts";

export const FILTERS = ["report_tags", "ignore_tags", "ignore_elements"] as const;

/** The state of an HTML::Parser: it filters what its scanner finds, and passes that to handlers. */
export class Parser implements Listener, Surroundings {
  readonly switches: Switches = {};
  readonly argspecs = new Map<string, Argspec>();
  readonly filters: Partial<Record<(typeof FILTERS)[number], Set<string>>> = {};
  self: Value;
  skipped: Text = "";
  isCdata = false;
  isIgnoring = false;
  isAborted = false;
  isParsing = false;
  hasStarted = false;
  private readonly scanner = new Scanner(this.switches, this);
  private isFlagged = false;
  private tracksSkipped = false;
  private offset = 0;
  /** 0 until a handler asks for lines or columns. */
  private line = 0;
  private column = 0;
  private owedTag: string | undefined;
  private heldText: Event | undefined;
  private ignoredElement: { tag: string; depth: number } | undefined;

  /** `held` has the Perl values, which go when the object does: the handlers by event, and `boolean`. */
  constructor(readonly held: HashValue) {}

  get booleanValue(): [Value] | undefined {
    return this.held.has("boolean") ? [this.held.get("boolean")] : undefined;
  }

  get isAtStart(): boolean {
    return this.offset === 0 && !this.scanner.isHolding;
  }

  setArgspec(event: string, argspec: Argspec): void {
    this.argspecs.set(event, argspec);
    this.tracksSkipped ||= argspec.names.includes("skipped_text");
    if (argspec.names.includes("line") || argspec.names.includes("column")) this.line ||= 1;
  }

  start(): void {
    if (!this.hasStarted) this.report("start_document", "", 0, 0);
    this.hasStarted = true;
  }

  feed(chunk: Text): void {
    this.isFlagged = typeof chunk !== "string" || (this.isFlagged && this.scanner.isHolding);
    this.scanner.feed(charactersOf(chunk));
    if (this.isAborted) this.scanner.reset();
  }

  finish(): void {
    this.start();
    this.scanner.finish();
    this.flushText();
    this.ignoredElement = undefined;
    this.report("end_document", "", 0, 0);
    this.scanner.reset();
    this.offset = this.column = 0;
    this.line &&= 1;
    this.hasStarted = this.isCdata = false;
  }

  imply(tag: string): void {
    this.report("end", tag, 0, 0, [[0, tag.length]]);
  }

  owe(tag: string): void {
    this.owedTag = tag;
  }

  report(name: EventName | undefined, source: string, start: number, end: number, tokens: Span[] = []): void {
    if (this.isAborted) return;
    const { owedTag, offset, line, column, isFlagged, isCdata } = this;
    if (owedTag && name !== "text" && name !== "comment") {
      this.owedTag = undefined;
      this.imply(owedTag);
    }
    this.advance(source, start, end);
    const event = name && { name, source, start, end, tokens, offset, line, column, isFlagged, isCdata };
    if (!event || this.isIgnoring || this.isFiltered(event) || !this.offer(event)) this.skip(source, start, end);
  }

  private advance(source: string, start: number, end: number): void {
    if (!this.isFlagged && this.line === 0) {
      this.offset += end - start;
      return;
    }
    const passed = source.slice(start, end);
    this.offset += characterCount(passed);
    if (this.line === 0) return;
    const lines = passed.split("\n");
    this.line += lines.length - 1;
    this.column = (lines.length > 1 ? 0 : this.column) + characterCount(lines[lines.length - 1]);
  }

  private isFiltered({ name, source, tokens }: Event): boolean {
    const { report_tags, ignore_tags, ignore_elements } = this.filters;
    const ignored = this.ignoredElement;
    if (!report_tags && !ignore_tags && !ignore_elements) return false;
    if (name !== "start" && name !== "end") return ignored !== undefined;
    const tag = folded(source.slice(...(tokens[0] ?? [])), this.switches);
    if (ignored) {
      if (ignored.tag === tag) ignored.depth += name === "start" ? 1 : -1;
      if (ignored.depth === 0) this.ignoredElement = undefined;
      return true;
    }
    if (ignore_elements?.has(tag)) {
      if (name === "start") this.ignoredElement = { tag, depth: 1 };
      return true;
    }
    return ignore_tags?.has(tag) === true || report_tags?.has(tag) === false;
  }

  private skip(source: string, start: number, end: number): void {
    if (!this.tracksSkipped) return;
    this.flushText();
    const passed = source.slice(start, end);
    this.skipped = joinTexts(this.skipped, this.isFlagged ? utf8(passed) : passed);
  }

  private handlerFor(name: EventName): string | undefined {
    return this.held.has(name) ? name : this.held.has("default") ? "default" : undefined;
  }

  /** False if there is no handler for it. */
  private offer(event: Event): boolean {
    const slot = this.handlerFor(event.name);
    if (slot === undefined) return false;
    if (!isTrue(this.held.get(slot))) return true;
    if (event.name === "text" && this.switches.unbroken_text) this.holdText(event);
    else {
      this.flushText();
      this.deliver(event);
    }
    return true;
  }

  private holdText(event: Event): void {
    if (this.heldText?.isCdata !== event.isCdata) this.flushText();
    const earlier = this.heldText;
    const source = (earlier?.source ?? "") + event.source.slice(event.start, event.end);
    const isFlagged = event.isFlagged || earlier?.isFlagged === true;
    this.heldText = source ? { ...(earlier ?? event), source, start: 0, end: source.length, isFlagged } : undefined;
  }

  private flushText(): void {
    const event = this.heldText;
    this.heldText = undefined;
    if (event) this.deliver(event);
  }

  private deliver(event: Event): void {
    const slot = this.handlerFor(event.name);
    const handler = slot && this.held.get(slot);
    if (!slot || !isTrue(handler) || this.isAborted) return;
    swept(() => {
      const argspec = this.argspecs.get(slot);
      const values = argspec?.parts.flatMap((part) => part(event, this)) ?? [];
      if (handler instanceof ArrayValue) handler.append(argspec?.flattens ? values : [anonymousArray(values)]);
      else if (argspec?.names[0] === "self" && !(handler instanceof Referent)) callMethod(handler, values, VOID);
      else callValue(handler, values, VOID);
      return undefined;
    });
    this.skipped = "";
  }
}
