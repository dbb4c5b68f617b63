import { ArrayValue } from "../values/array.ts";
import { deferredElement } from "../values/elements.ts";
import { fail } from "../values/errors.ts";
import type { Scalar } from "../values/scalar.ts";
import type { Item, Value } from "../values/value.ts";
import { enterJavaScript } from "./boundary.ts";
import { allToJavaScript, toJavaScript } from "./to-javascript.ts";
import { sharedWithPerl } from "./to-perl.ts";

/** A JavaScript call has its arguments on the stack. */
const MOST_ARGUMENTS = 8192;

/** A Perl array whose elements are those of a JavaScript array. */
export class ArrayHandle extends ArrayValue {
  constructor(private readonly target: unknown[]) {
    super();
  }

  get magical(): boolean {
    return true;
  }

  override size(): number {
    return this.target.length;
  }
  override get(index: Value): Value {
    return sharedWithPerl(this.target[this.position(index)]);
  }
  override set(index: Value, value: Value): Value {
    const position = this.position(index);
    if (position < 0) fail(`Modification of non-creatable array value attempted, subscript ${position - this.size()}`);
    enterJavaScript(() => (this.target[position] = toJavaScript(value)));
    return value;
  }
  override cell(index: Value): Scalar {
    return deferredElement(this, index);
  }
  override bind(index: Value, cell: Scalar): void {
    this.set(index, cell.get());
  }
  override has(index: Value): boolean {
    return this.position(index) in this.target;
  }
  override delete(index: Value): Value {
    const value = this.get(index);
    enterJavaScript(() => delete this.target[this.position(index)]);
    return value;
  }
  override resize(size: number): void {
    enterJavaScript(() => (this.target.length = Math.max(size, 0)));
  }
  override splice(start: number, length: number, values: Value[]): Value[] {
    return enterJavaScript(() => {
      const added = allToJavaScript(values);
      const removed = this.target.splice(start, length, ...added.slice(0, MOST_ARGUMENTS));
      for (let done = MOST_ARGUMENTS; done < added.length; done += MOST_ARGUMENTS)
        this.target.splice(start + done, 0, ...added.slice(done, done + MOST_ARGUMENTS));
      return removed.map(sharedWithPerl);
    });
  }
  override push(value: Value): number {
    return this.append([value]);
  }
  override append(values: Value[]): number {
    this.splice(this.size(), 0, values);
    return this.size();
  }
  override unshift(values: Value[]): number {
    this.splice(0, 0, values);
    return this.size();
  }
  override pop(): Value {
    return this.splice(this.size() - 1, 1, [])[0];
  }
  override shift(): Value {
    return this.splice(0, 1, [])[0];
  }
  override assign(values: Value[]): void {
    this.splice(0, this.size(), values);
  }
  override values(): Value[] {
    return Array.from(this.target, sharedWithPerl);
  }
  override aliases(): Item[] {
    return Array.from(this.target, (_element, index) => this.cell(index));
  }
}
