// A finding as text: the program, and the lines of output from where it differs.

const SHOWN_LINES = 3;

/** Lines are numbered, as messages name them so. A file's first line is the same in every program, but for its pragmas. */
function listing([file, [header, ...lines]]) {
  const numbered = lines.flatMap((line, index) =>
    /^;?$/.test(line) ? [] : [`${index + 2}`.padStart(4) + `  ${line}`],
  );
  return numbered.length > 0
    ? [[file, ...(header.match(/use (?:strict|warnings)/g) ?? [])].join(", "), ...numbered]
    : [];
}

function divergence(stream, { engine, expected, actual }) {
  const [wanted, got] = [expected, actual].map((outcome) => outcome[stream].split(/(?<=\n)/));
  const at = [...wanted, "end"].findIndex((line, index) => line !== (got[index] ?? "end"));
  if (at < 0) return [];
  const from = (lines) => JSON.stringify(lines.slice(at, at + SHOWN_LINES).join(""));
  return [`${stream} of perl: ${from(wanted)}`, `${stream} of ${engine}: ${from(got)}`];
}

export function report(finding) {
  const { program, form, invalid, actual } = finding;
  return [
    `seed ${program.seed}, ${form.name}${invalid ? ": perl does not run it" : actual.stopped ? ": stops" : ""}`,
    ...Object.entries(program.files).flatMap(listing),
    ...divergence("stdout", finding),
    ...divergence("stderr", finding),
  ].join("\n");
}
