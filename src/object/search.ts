// Binary search, for tables that are ordered by address.

/** The index of the last item whose key is at most `key`, or -1. */
export function lastAtOrBefore<T>(items: readonly T[], key: number, keyOf: (item: T) => number): number {
  let low = -1;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyOf(items[middle]) <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}
