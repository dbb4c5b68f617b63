import { type Document, parseAllDocuments, type YAMLError } from "yaml";

const OPTIONS = { schema: "failsafe", uniqueKeys: false, merge: false, resolveKnownTags: false, prettyErrors: false };

export interface Complaint {
  problem: string;
  /** All from 1. */
  document: number;
  line: number;
  column: number;
}

/** Where the lines start and end that an error says are too little indented to go on with a flow collection or a string. */
function underIndented(text: string, { message, pos: [position] }: YAMLError): [number, number] | undefined {
  if (/sufficiently indented/.test(message)) return [text.lastIndexOf("\n", position), position];
  const quote = /^Missing closing (["'])quote/.exec(message)?.[1];
  const closer = quote === '"' ? /(?:[^"\\]|\\.)*"/sy : /(?:[^']|'')*'/y;
  closer.lastIndex = position;
  return quote && closer.test(text) ? [position, closer.lastIndex] : undefined;
}

function firstError(documents: Document.Parsed[]): YAMLError | undefined {
  return documents.find(({ errors }) => errors.length > 0)?.errors[0];
}

/** libyaml does not mind how such lines are indented, and the `yaml` package does, so they are moved to the right. */
export function parseYaml(given: string): Document.Parsed[] | Complaint {
  const original = parseAllDocuments(given, OPTIONS);
  let [text, documents, mended] = [given, original, -1];
  for (let error = firstError(documents); error; error = firstError(documents)) {
    const [start, end] = underIndented(text, error) ?? [-1, -1];
    if (start <= mended) return complaintAbout(given, original);
    const margin = " ".repeat(start - text.lastIndexOf("\n", start - 1));
    text =
      text.slice(0, start) +
      text.slice(start).replace(/\n(?!---|\.\.\.)/g, (line, at) => (start + at < end ? line + margin : line));
    [documents, mended] = [parseAllDocuments(text, OPTIONS), start];
  }
  return documents;
}

function complaintAbout(text: string, documents: Document.Parsed[]): Complaint {
  const index = documents.findIndex(({ errors }) => errors.length > 0);
  const [{ message, pos }] = documents[index].errors;
  const lines = text.slice(0, pos[0]).split("\n");
  return { problem: message, document: index + 1, line: lines.length, column: lines[lines.length - 1].length + 1 };
}
