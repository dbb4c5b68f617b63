/** The arrays that `expand` gives, joined. V8's own `flatMap` is ten times slower, which shows in a compiler. */
export function flatMap<T, U>(items: readonly T[], expand: (item: T, index: number) => readonly U[]): U[] {
  const joined: U[] = [];
  for (let index = 0; index < items.length; index++) {
    const parts = expand(items[index], index);
    for (let part = 0; part < parts.length; part++) joined.push(parts[part]);
  }
  return joined;
}
