import { expect, test } from "vitest";
import { Dictionary } from "./dictionary.ts";

const FORMS = [
  (n) => n,
  (n) => `${n}`,
  (n) => `0${n}`,
  (n) => n * 2 ** 32,
  (n) => `${n * 2 ** 32}`,
  (n) => `key${n}`,
  (n) => `${"long ".repeat(5)}${n}`,
];

test.for([3, 40, 2000])("it holds what a Map holds, in the same order, among %d keys of each form", (range) => {
  let state = range;
  const below = (limit) => ((state = (Math.imul(state, 1103515245) + 12345) >>> 0) >>> 8) % limit;
  const [dictionary, model] = [new Dictionary(), new Map()];
  for (let step = 0; step < 30_000; step++) {
    const key = FORMS[below(FORMS.length)](below(range));
    const place = dictionary.find(key);
    if ((place < 0 ? undefined : dictionary.entries[place]) !== model.get(`${key}`)) expect.fail(`${key} at ${step}`);
    // Growing and draining take turns.
    if (below(10) < (step % 10_000 < 5000 ? 8 : 1)) {
      dictionary.entries[dictionary.claim(key)] = step;
      model.set(`${key}`, step);
    } else if (place >= 0) {
      dictionary.remove(place);
      model.delete(`${key}`);
    }
  }
  expect(dictionary.list((place) => [dictionary.nameAt(place), dictionary.entries[place]])).toEqual([...model]);
});
