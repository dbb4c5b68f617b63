import { javascript } from "@codemirror/lang-javascript";
import {
  codeFolding,
  ensureSyntaxTree,
  foldEffect,
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { perl } from "@codemirror/legacy-modes/mode/perl";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { minimalSetup } from "codemirror";
import type { Problem } from "./messages.ts";
import { create } from "./page.ts";

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "var(--code-size)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { padding: "10px 0" },
  ".cm-cursor": { borderColor: "var(--text)" },
  ".cm-gutters": { border: "none", background: "var(--panel)", color: "var(--muted)" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "40px", padding: "0 8px", opacity: "0.7" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: "var(--selected)",
  },
  ".cm-tooltip": { maxWidth: "90vw", border: "1px solid var(--line)", background: "var(--panel)" },
  ".cm-lintRange-error": { backgroundColor: "color-mix(in srgb, var(--bad) 14%, transparent)" },
  ".cm-foldPlaceholder": {
    padding: "1px 8px",
    border: "1px solid var(--line)",
    background: "var(--page)",
    color: "var(--muted)",
  },
  ".linked": { background: "color-mix(in srgb, var(--linked) 80%, transparent)" },
});

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--keyword)" },
  { tag: [tags.string, tags.regexp, tags.special(tags.string)], color: "var(--string)" },
  { tag: [tags.number, tags.bool, tags.null, tags.atom], color: "var(--number)" },
  { tag: tags.variableName, color: "var(--variable)" },
  { tag: tags.function(tags.variableName), color: "var(--text)" },
  { tag: tags.comment, color: "var(--muted)" },
]);

const link = StateEffect.define<number[]>();
const LINKED = Decoration.line({ class: "linked" });

/** The lines that correspond to the cursor's. */
const linkedLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const lines: number[] | undefined = effects.find((effect) => effect.is(link))?.value;
    return lines ? Decoration.set(lines.map((line) => LINKED.range(newDoc.line(line).from))) : marks.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** A wrapped line goes on a little to the right of where it began. */
const hangingIndents = EditorView.decorations.compute(["doc"], ({ doc }) => {
  const marks = Array.from({ length: doc.lines }, (_, index) => {
    const { from, text } = doc.line(index + 1);
    const indent = text.search(/[^ ]|$/) + 4;
    const style = `padding-left: calc(${indent}ch + 6px); text-indent: -${indent}ch`;
    return Decoration.line({ attributes: { style } }).range(from);
  });
  return Decoration.set(marks);
});

const common = [
  minimalSetup,
  EditorView.lineWrapping,
  hangingIndents,
  lineNumbers(),
  theme,
  syntaxHighlighting(colours),
  linkedLines,
];

/** Holds all of the Perl editor's extensions, so that a new state can be given the same. */
const setup = new Compartment();

export function perlEditor(parent: Element, onUpdate: (update: ViewUpdate) => void): EditorView {
  const extensions = [
    common,
    StreamLanguage.define(perl),
    EditorView.contentAttributes.of({ "aria-label": "Perl source" }),
    EditorView.updateListener.of(onUpdate),
    // The page takes this key, to run the program.
    Prec.highest(keymap.of([{ key: "Mod-Enter", run: () => true }])),
  ];
  return new EditorView({ parent, extensions: setup.of(extensions) });
}

/** Starts afresh, so that Undo cannot bring one program into another. The cursor goes to the first statement. */
export function openText(view: EditorView, text: string): void {
  view.setState(EditorState.create({ doc: text, extensions: setup.of(setup.get(view.state) ?? []) }));
  const anchor = Math.max(view.state.doc.toString().search(/^(?!#|use |$)/m), 0);
  view.dispatch({ selection: { anchor }, scrollIntoView: true });
}

const folding = codeFolding({
  preparePlaceholder: ({ doc }, { to }) => `${doc.lineAt(to).number} lines of imports and set-up`,
  placeholderDOM: (_view, onclick, label) =>
    create("span", { className: "cm-foldPlaceholder", role: "button", title: "Unfold", onclick }, label),
});

const PARSING_MS = 200;

/** Where the outermost `function` around a line starts. The module's own wrapper is an arrow, so this is a sub or the main program. */
function functionAround(state: EditorState, line: number): number {
  const { from, to } = state.doc.line(line);
  let start = from;
  for (let node = ensureSyntaxTree(state, to, PARSING_MS)?.resolveInner(from) ?? null; node; node = node.parent)
    if (node.name.startsWith("Function")) start = node.from;
  return start;
}

/** Folds all that stands before the program's first line, but for the function that holds it and its comments. */
export function foldPreamble(view: EditorView, firstLine: number): void {
  if (firstLine === 0) return;
  const { doc } = view.state;
  let last = doc.lineAt(functionAround(view.state, firstLine)).number - 1;
  while (last > 0 && /^\s*(\/[/*]|\*)/.test(doc.line(last).text)) last--;
  if (last > 1) view.dispatch({ effects: foldEffect.of({ from: 0, to: doc.line(last).to }) });
}

export function javaScriptViewer(parent: Element): EditorView {
  const label = EditorView.contentAttributes.of({ "aria-label": "Emitted JavaScript" });
  return new EditorView({ parent, extensions: [common, javascript(), folding, label, EditorState.readOnly.of(true)] });
}

export function replaceText(view: EditorView, text: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}

export function markLines(view: EditorView, lines: number[]): void {
  view.dispatch({ effects: link.of(lines) });
}

export function scrollToLine(view: EditorView, line: number): void {
  const { doc } = view.state;
  view.dispatch({
    effects: EditorView.scrollIntoView(doc.line(Math.min(line, doc.lines)).from, { y: "start", yMargin: 70 }),
  });
}

export function markProblems(view: EditorView, problems: Problem[]): void {
  const { doc } = view.state;
  const diagnostics = problems.map(({ message, line }) => {
    const { from, to, text } = doc.line(Math.min(line, doc.lines));
    return { from: from + Math.max(text.search(/\S/), 0), to, message, severity: "error" as const };
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}
