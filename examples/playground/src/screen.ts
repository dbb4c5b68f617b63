import type { OutputChunk } from "pl2js/browser";
import type { Output } from "./messages.ts";
import { isAboutMissingModule, moduleListLink } from "./module-list.ts";
import { create, element } from "./page.ts";
import { tailOf } from "./tail.ts";

/** Drawing gets at most this part of the page's time. */
const DRAWING_SHARE = 1 / 4;

/** The end of the program's output. */
export class Screen {
  private readonly output = element("output");
  private shown: Output = { chunks: [], isCut: false };
  private timer?: number;
  private restUntil = 0;

  clear(placeholder: string): void {
    this.shown = { chunks: [], isCut: false };
    this.output.dataset.placeholder = placeholder;
    this.draw();
  }

  write({ chunks, isCut }: Output): void {
    const before = isCut ? [] : [...this.shown.chunks];
    const [first, ...rest] = chunks;
    const start = before.at(-1)?.stream === first.stream ? before.pop()?.text : "";
    const tail = tailOf([...before, { stream: first.stream, text: start + first.text }, ...rest]);
    this.shown = { chunks: tail.chunks, isCut: this.shown.isCut || isCut || tail.isCut };
    this.timer ??= setTimeout(() => this.draw(), this.restUntil - performance.now());
  }

  draw(): void {
    const { output } = this;
    const start = performance.now();
    clearTimeout(this.timer);
    this.timer = undefined;
    const follows = output.scrollHeight - output.scrollTop - output.clientHeight < 30;
    const { chunks, isCut } = this.shown;
    element("cut").hidden = !isCut;
    for (const [index, chunk] of chunks.entries()) this.update(output.children[index], chunk);
    while (output.children.length > chunks.length) output.lastElementChild?.remove();
    if (chunks.some(({ stream, text }) => stream === "stderr" && isAboutMissingModule(text)))
      output.append(moduleListLink());
    const { scrollHeight } = output;
    if (follows) output.scrollTop = scrollHeight;
    this.restUntil = start + (performance.now() - start) / DRAWING_SHARE;
  }

  /** Text that stays is left alone, so that it stays selected. */
  private update(span: Element | undefined, { stream, text }: OutputChunk): void {
    const node = span?.className === stream ? (span.firstChild as Text) : undefined;
    if (node && text.startsWith(node.data)) node.appendData(text.slice(node.length));
    else if (node) node.data = text;
    else if (span) span.replaceWith(create("span", { className: stream }, text));
    else this.output.append(create("span", { className: stream }, text));
  }
}
