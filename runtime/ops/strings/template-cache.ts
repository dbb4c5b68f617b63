/** A program that builds its templates as it goes must not fill memory with them. */
const CAPACITY = 1000;

/** Remembers what `parse` made of each template. */
export function templateCache<Parsed>(
  parse: (template: string, operation: string) => Parsed,
): (template: string, operation: string) => Parsed {
  const known = new Map<string, Parsed>();
  return (template, operation) => {
    let parsed = known.get(template);
    if (parsed === undefined) {
      if (known.size >= CAPACITY) known.clear();
      parsed = parse(template, operation);
      known.set(template, parsed);
    }
    return parsed;
  };
}
