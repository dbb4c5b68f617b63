import { create, element, kilobytes } from "./page.ts";
import { type Input, type InputFile, toBase64 } from "./program.ts";

/** A text field would change carriage returns, and bytes that are not UTF-8. */
async function inputFileFrom(file: File): Promise<InputFile> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return /[\0\r\ufffd]/.test(text) ? { name: file.name, base64: toBase64(bytes) } : { name: file.name, text };
}

/** The pane with the arguments, standard input and files. */
export class Fields {
  private readonly args = element<HTMLInputElement>("args");
  private readonly stdin = element<HTMLTextAreaElement>("stdin");
  private files: InputFile[] = [];

  constructor(private readonly onChange: () => void) {
    for (const field of [this.args, this.stdin]) field.addEventListener("input", onChange);
    element("new-file").addEventListener("click", () => this.addEmpty());
    const picker = element<HTMLInputElement>("picker");
    element("upload").addEventListener("click", () => picker.click());
    picker.addEventListener("change", async () => {
      const picked = await Promise.all(Array.from(picker.files ?? [], inputFileFrom));
      picker.value = "";
      this.setFiles([...this.files, ...picked]);
      onChange();
    });
  }

  get value(): Input {
    return { args: this.args.value, stdin: this.stdin.value, files: this.files.map((file) => ({ ...file })) };
  }

  set value({ args, stdin, files }: Input) {
    this.args.value = args;
    this.stdin.value = stdin;
    this.setFiles(files.map((file) => ({ ...file })));
  }

  private addEmpty(): void {
    let name = "input.txt";
    for (let number = 2; this.files.some((file) => file.name === name); number++) name = `input${number}.txt`;
    this.setFiles([...this.files, { name, text: "" }]);
    element("files").lastElementChild?.querySelector("textarea")?.focus();
    this.onChange();
  }

  private setFiles(files: InputFile[]): void {
    this.files = files;
    element("files").replaceChildren(...files.map((file) => this.rowFor(file)));
  }

  private rowFor(file: InputFile): HTMLElement {
    const plain = { spellcheck: false, autocapitalize: "off" };
    const name = create("input", { ...plain, value: file.name, ariaLabel: "File name" });
    const remove = create("button", { type: "button", textContent: "Remove" });
    const contents =
      "text" in file
        ? create("textarea", { ...plain, value: file.text, rows: 3, ariaLabel: "File contents" })
        : create("small", { textContent: `${kilobytes(file.base64.length * 0.75)}, kept byte for byte` });
    remove.addEventListener("click", () => {
      this.setFiles(this.files.filter((other) => other !== file));
      this.onChange();
    });
    const row = create("li", {}, name, remove, contents);
    row.addEventListener("input", () => {
      Object.assign(file, { name: name.value }, "value" in contents && { text: contents.value });
      this.onChange();
    });
    return row;
  }
}
