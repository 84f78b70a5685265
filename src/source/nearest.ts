// Finds the names that a misspelt one may have meant.

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let before: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? before[j - 1] + 1 : Infinity;
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1), swap));
    }
    [before, above] = [above, row];
  }
  return above[b.length];
}

/** The candidates within `limit` edits of `name`, nearest first. The default allows one edit in three characters. */
export function nearestNames(name: string, candidates: Iterable<string>, limit = name.length / 3): string[] {
  return [...candidates]
    .filter((candidate) => Math.abs(candidate.length - name.length) <= limit)
    .map((candidate) => ({ candidate, distance: editDistance(name, candidate) }))
    .filter(({ distance }) => distance <= limit)
    .sort((a, b) => a.distance - b.distance)
    .map(({ candidate }) => candidate);
}

/** The help for a diagnostic, if a name was found. `prefix` is what the user writes before it. */
export const didYouMean = (name: string | undefined, prefix = ''): string | undefined =>
  name && `did you mean '${prefix}${name}'?`;

/** That help for the nearest of the candidates. */
export function suggestion(name: string, candidates: Iterable<string>, prefix = ''): string | undefined {
  return didYouMean(nearestNames(name, candidates).at(0), prefix);
}
