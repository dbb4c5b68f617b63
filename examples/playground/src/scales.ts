import type { Modules, Weight } from "./messages.ts";
import { element, kilobytes } from "./page.ts";

const TYPING_PAUSE_MS = 600;

/** The size of the program's bundle. The bundler takes megabytes, so it is not loaded until the figure can be seen. */
export class Scales {
  private readonly label = element("size");
  private worker?: Worker;
  private wanted?: Modules;
  private weighing?: Modules;
  private pause?: number;

  constructor() {
    new ResizeObserver(() => this.schedule()).observe(element("javascript"));
  }

  weigh(modules: Modules | undefined): void {
    this.wanted = modules;
    this.label.textContent = modules ? "Bundling…" : "";
    this.schedule();
  }

  private schedule(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.start(), TYPING_PAUSE_MS);
  }

  private start(): void {
    if (!this.wanted || this.weighing || element("javascript").offsetWidth === 0) return;
    this.weighing = this.wanted;
    this.worker ??= new Worker(new URL("./bundler.ts", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<Weight>) => this.show(data);
    this.worker.onerror = () => {
      this.worker = undefined;
      this.show({ failure: "The bundler could not be loaded." });
    };
    this.worker.postMessage(this.wanted);
  }

  private show(weight: Weight): void {
    const isCurrent = this.weighing === this.wanted;
    this.weighing = undefined;
    if (!isCurrent) return this.schedule();
    this.wanted = undefined;
    const [textContent, title] =
      "failure" in weight
        ? ["Size unknown", weight.failure]
        : [`Bundle: ${kilobytes(weight.gzipped)} gzipped`, `${kilobytes(weight.minified)} minified, runtime included`];
    Object.assign(this.label, { textContent, title });
  }
}
