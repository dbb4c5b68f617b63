import { expect, test } from "vitest";
import { general } from "../ops/sprintf/floats.ts";
import { formatNumber } from "./numerals.ts";

test("a number prints as sprintf's exact %.15g has it", () => {
  let state = 1;
  const random = () => (state = (Math.imul(state, 1103515245) + 12345) >>> 0) / 2 ** 32;
  const numbers = [];
  for (let power = -6; power <= 16; power++) {
    const unit = Number(`1e${power}`);
    for (let step = -12; step <= 12; step++) numbers.push(unit * (1 + step * 2 ** -52));
    for (let turn = 0; turn < 1500; turn++) {
      const float = unit * (1 + 9 * random() + random() / 2 ** 32);
      // Those with few bits are ties.
      numbers.push(float, Number(float.toPrecision(1 + (turn % 16))), Math.ceil(float * 16) / 16);
    }
  }
  expect(numbers.filter((number) => formatNumber(number) !== general(number, 15, false))).toEqual([]);
});
