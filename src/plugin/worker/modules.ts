// The text of the modules that `?worker` needs.

/** Vite drops the query of a worker's entry, so that has a name of its own, beside the Perl file. No such file exists. */
const ENTRY_SUFFIX = ".perl-worker.js";
export const WORKER_ENTRY = /(?<=\.p[lm])\.perl-worker\.js(\?.*)?$/;
export const IN_WORKER = /\.p[lm]\?(import&)?worker(&.*)?$/;

const quoted = JSON.stringify;

function exporting(names: string[], client: string, connect: string, operands: string): string {
  return [
    `import { ${connect} } from ${quoted(client)};`,
    `const exported = ${connect}(${operands});`,
    ...names.map((name, index) => `const export${index} = exported(${quoted(name)});`),
    `export { ${names.map((name, index) => `export${index} as ${quoted(name)}`).join(", ")} };\n`,
  ].join("\n");
}

export function webClient(names: string[], client: string, fileName: string): string {
  const url = `new URL(${quoted(`./${fileName}${ENTRY_SUFFIX}`)}, import.meta.url)`;
  return exporting(names, client, "inWebWorker", `() => new Worker(${url}, { type: "module" })`);
}

export function webEntry(server: string, module: string): string {
  return `import * as perl from ${quoted(module)};\nimport { serve } from ${quoted(server)};\nserve(perl, self);\n`;
}

export function nodeClient(
  names: string[],
  client: string,
  thread: string,
  module: { path: string; code: string },
): string {
  return exporting(names, client, "inNodeWorker", `${quoted(thread)}, ${quoted(module)}`);
}

export function workerDeclarations(names: string[], fileName: string): string {
  return [
    "// Written by pl2js. Changes are lost at the next build.",
    'import type { InWorker } from "pl2js";',
    `import type * as perl from ${quoted(`./${fileName}`)};\n`,
    ...names.map((name, index) => `declare const $${index}: InWorker<(typeof perl)[${quoted(name)}]>;`),
    `export { ${names.map((name, index) => `$${index} as ${quoted(name)}`).join(", ")} };\n`,
  ].join("\n");
}
