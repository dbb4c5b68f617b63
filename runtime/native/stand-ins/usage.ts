import { fail } from "../../values/errors.ts";

/** How a sub that is written in C complains of the number of its arguments. */
export function failUsage(name: string, parameters: string): never {
  fail(`Usage: ${name}(${parameters})`);
}
