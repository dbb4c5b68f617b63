/** A child has forked too. */
export const lineage = { hasForked: false, isForkedChild: false };
