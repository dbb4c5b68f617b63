// A file's POD, as Markdown for doc comments.

import { decodeUtf8 } from "../../../runtime/encodings/utf8.ts";

interface Section {
  /** Those within it have higher ones. */
  level: number;
  title: string;
  paragraphs: string[];
}

const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", verbar: "|", sol: "/", amp: "&", quot: '"' }));
const MARKS: Record<string, string> = { B: "**", I: "*", C: "`", F: "`" };
/** Items lie within any heading. */
const ITEM_LEVEL = 10;

function entity(name: string): string {
  const code = /^0[0-7]+$/.test(name) ? Number.parseInt(name, 8) : Number(name);
  return (
    ENTITIES.get(name) ??
    (Number.isInteger(code) && code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : `&${name};`)
  );
}

function formatted(code: string, text: string, isPlain: boolean): string {
  if (code === "E") return entity(text);
  if (code === "X" || code === "Z") return "";
  if (code !== "L") return isPlain ? text : `${MARKS[code] ?? ""}${text}${MARKS[code] ?? ""}`;
  const [, label, target] = /^(?:(.*)\|)?(.*)$/s.exec(text) as RegExpExecArray;
  if (/^https?:/.test(target)) return label && !isPlain ? `[${label}](${target})` : (label ?? target);
  return label ?? target.replace(/^\/|"/g, "");
}

/** Resolves formatting codes such as `B<bold>` and `C<< $a <=> $b >>`. */
function inline(text: string, isPlain = false): string {
  const open = [{ code: "", closer: "", text: "" }];
  const close = (): void => {
    const { code, text: inner } = open.pop() as (typeof open)[number];
    open[open.length - 1].text += formatted(code, inner, isPlain || open.some((outer) => outer.code === "C"));
  };
  const tokens = /([A-Z])(<{2,}(?= )|<)| ?>+|[^A-Z> ]+|./gs;
  const flat = text.replace(/\s+/g, " ").trim();
  for (let match = tokens.exec(flat); match; match = tokens.exec(flat)) {
    const [token, code, brackets] = match;
    const top = open[open.length - 1];
    if (code) {
      open.push({ code, closer: brackets.length > 1 ? ` ${">".repeat(brackets.length)}` : ">", text: "" });
      if (brackets.length > 1) tokens.lastIndex++;
    } else if (top.closer && flat.startsWith(top.closer, match.index)) {
      tokens.lastIndex = match.index + top.closer.length;
      close();
    } else {
      top.text += token.endsWith(">") ? token[0] : token;
      if (token.endsWith(">")) tokens.lastIndex = match.index + 1;
    }
  }
  while (open.length > 1) close();
  return open[0].text;
}

/** The subs that a heading is about: `add`, `add($item)`, `my $n = $cart->add(...)`, `add, remove`. */
function namesIn(title: string): string[] {
  const call = title.replace(/^\* */, "").replace(/^[^=]*[$@%][^=]*= +/, "");
  if (/^\w+(\(\))?((, *| *\/ *| or | and )\w+(\(\))?)+$/.test(call)) return call.match(/\b(?!or |and )\w+/g) ?? [];
  const [, name] = /^(?:sub |method )?(?:[$\w:]*-> ?|[\w:]+::|&)?(\w+)(?:$| *[($@%[\\{;:-]| [A-Z]+\b)/.exec(call) ?? [];
  return name ? [name] : [];
}

function paragraphsOf(source: string): string[] {
  const blocks = source.replaceAll("\r\n", "\n").matchAll(/^=[a-z].*?(?=^=cut\b|(?![\s\S]))/gms);
  return [...blocks].flatMap(([block]) => [...(decodeUtf8(block) ?? block).split(/\n(?:[ \t]*\n)+/), "=cut"]);
}

export class Manual {
  private readonly sections: Section[] = [];
  private readonly byName = new Map<string, Section>();

  constructor(source: string) {
    let open: Section[] = [];
    let [lists, isHidden] = [0, false];
    const add = (text: string): void => {
      for (const { paragraphs } of open) paragraphs.push(text);
    };
    const closeFrom = (level: number): void => {
      open = open.filter((section) => section.level < level);
    };
    for (const paragraph of paragraphsOf(source)) {
      const [, command = "", rest = ""] = /^=(\w+)\s*(.*)/s.exec(paragraph) ?? [];
      if (command === "begin" || command === "end") isHidden = command === "begin";
      else if (isHidden || !/\S/.test(paragraph)) continue;
      else if (command === "cut") open = [];
      else if (command === "over") lists++;
      else if (command === "back") closeFrom(ITEM_LEVEL + lists--);
      else if (/^(head\d|item|method|func|attr)$/.test(command)) {
        const isItem = command === "item";
        const level = isItem ? ITEM_LEVEL + lists : Number(/\d/.exec(command)?.[0] ?? 2);
        const last = open.at(-1);
        closeFrom(level);
        add(isItem ? `- ${inline(rest.replace(/^\*\s*/, ""))}` : `**${inline(rest, true)}**`);
        // Headings in a row share what follows them.
        const paragraphs = last?.level === level && last.paragraphs.length === 0 ? last.paragraphs : [];
        open.push({ level, title: inline(rest, true), paragraphs });
        this.sections.push(open[open.length - 1]);
      } else if (!command)
        add(/^\s/.test(paragraph) ? ["```perl", paragraph.trimEnd(), "```"].join("\n") : inline(paragraph));
    }
    // An item may be an option that has a sub's name, so a heading comes first.
    for (const section of this.sections.toSorted((left, right) => left.level - right.level))
      for (const name of namesIn(section.title)) if (!this.byName.has(name)) this.byName.set(name, section);
  }

  /** What it says under the heading or item that names a sub. */
  about(name: string): string {
    return this.byName.get(name)?.paragraphs.join("\n\n") ?? "";
  }

  /** The abstract and the start of the description, if they are this package's. */
  summary(name: string): string {
    const [title, ...abstract] = this.about("NAME").split(/ -+ /);
    if (title !== "" && title !== name) return "";
    return [abstract.join(" - "), this.byName.get("DESCRIPTION")?.paragraphs[0] ?? ""].join("\n\n").trim();
  }
}
