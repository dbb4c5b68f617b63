import { errno } from "../../../runtime/host/errno.ts";
import { loose } from "../../../runtime/regex/sets/property-names.ts";
import { search } from "./search.ts";

// Every program that reads POD asks for `\p{Age=1.1}`. Its table is simple, where Unicode::UCD takes long to load.

const AGE = /^(?:is)?(age|in|presentin)[=:](\d+\.\d)$/;

function readTable(): string | undefined {
  const { number } = errno;
  const found = search("unicore/To/Age.pl");
  errno.number = number;
  return found && "source" in found ? found.source : undefined;
}

/** The inversion list of a property such as `Age=1.1`, from an installed perl's table. Undefined for any other name. */
export function ageList(name: string): number[] | undefined {
  const [, property, version] = AGE.exec(loose(name)) ?? [];
  const table = version && readTable();
  if (!table?.includes(`\t${version}\n`)) return undefined;
  const list: number[] = [];
  for (const [, first, last, age] of table.matchAll(/^([\dA-F]+)\t([\dA-F]*)\t([\d.]+)$/gm)) {
    if (property === "age" ? age !== version : Number(age) > Number(version)) continue;
    const start = Number.parseInt(first, 16);
    if (list.at(-1) === start) list.pop();
    else list.push(start);
    list.push(Number.parseInt(last || first, 16) + 1);
  }
  return list;
}
