/** A program that makes up names or templates as it goes must not fill memory with them. */
const CAPACITY = 1000;

/** Remembers what `work` made of each text. `detail` only serves its messages. No caller may change a result. */
export function memoized<Made, Detail = void>(
  work: (text: string, detail: Detail) => Made,
): (text: string, detail: Detail) => Made {
  const known = new Map<string, Made>();
  return (text, detail) => {
    let made = known.get(text);
    if (made === undefined) {
      if (known.size >= CAPACITY) known.clear();
      made = work(text, detail);
      known.set(text, made);
    }
    return made;
  };
}
