// Runs seeds in every form, and finds those on which pl2js and perl differ.
import { availableParallelism } from "node:os";
import { agree, outcomes } from "./engines.mjs";
import { BEGUN, FORMS } from "./forms.mjs";
import { generate } from "./generator/index.mjs";

function batches(form, programs) {
  const kinds = new Map();
  for (const program of programs.filter((each) => form.takes(each.seed, each))) {
    const kind = form.kind?.(program);
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind).push(program);
  }
  return [...kinds.values()].flatMap((all) =>
    Array.from({ length: Math.ceil(all.length / form.batch) }, (_, index) =>
      all.slice(index * form.batch, (index + 1) * form.batch),
    ),
  );
}

async function compare(form, programs) {
  const wanted = await outcomes("perl", form, programs);
  const findings = [];
  for (const engine of form.engines) {
    for (const [index, actual] of (await outcomes(engine, form, programs)).entries()) {
      const [program, expected] = [programs[index], wanted[index]];
      // A program that perl refuses, or crashes in, is the generator's fault.
      const invalid = expected.stopped || !expected.stdout.startsWith(BEGUN);
      if (invalid || !agree(expected, actual)) findings.push({ program, form, engine, expected, actual, invalid });
    }
  }
  return findings;
}

/** The first finding of each seed that has any, in the order of the seeds. */
export async function search(seeds, { forms = FORMS, jobs = availableParallelism() } = {}) {
  const programs = seeds.map((seed) => ({ seed, ...generate(seed) }));
  const tasks = forms.flatMap((form) => batches(form, programs).map((batch) => () => compare(form, batch)));
  const [results, waiting] = [[], tasks.entries()];
  const work = async () => {
    for (const [index, task] of waiting) results[index] = await task();
  };
  await Promise.all(Array.from({ length: jobs }, work));
  const firsts = new Map(
    results
      .flat()
      .reverse()
      .map((finding) => [finding.program.seed, finding]),
  );
  return [...firsts.values()].sort((left, right) => left.program.seed - right.program.seed);
}
