/** Takes from a set, until no more go, those that fail a test which may depend on the set. */
export function narrow<T>(members: Set<T>, stays: (member: T) => boolean): void {
  // Going back and forth settles a chain of calls in two passes, whichever way it runs.
  for (
    let size = -1, order = [...members];
    size !== members.size;
    order = order.filter((member) => members.has(member)).reverse()
  ) {
    size = members.size;
    for (const member of order) if (!stays(member)) members.delete(member);
  }
}
