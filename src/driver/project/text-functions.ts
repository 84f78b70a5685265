// Make's functions that only turn text into text.

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

function stemOf(pattern: string, word: string): string | undefined {
  const [start, end] = pattern.split('%');
  if (end === undefined) return pattern === word ? '' : undefined;
  const fits = word.length >= start.length + end.length && word.startsWith(start) && word.endsWith(end);
  return fits ? word.slice(start.length, word.length - end.length) : undefined;
}

export const each = (text: string, change: (word: string) => string | undefined): string =>
  wordsOf(text).map(change).filter(Boolean).join(' ');

const fitsAny = (patterns: string, word: string): boolean =>
  wordsOf(patterns).some((one) => stemOf(one, word) !== undefined);

export const patsubst = (from: string, to: string, text: string): string =>
  each(text, (word) => {
    const stem = stemOf(from.trim(), word);
    return stem === undefined ? word : to.trim().replace('%', () => stem);
  });

/** Each takes as many arguments as it declares; the last takes any further commas. */
export const TEXT_FUNCTIONS: Readonly<Record<string, (...args: string[]) => string>> = {
  patsubst,
  subst: (from, to, text) => (from ? text.split(from).join(to) : text + to),
  strip: (text) => wordsOf(text).join(' '),
  findstring: (part, text) => (text.includes(part) ? part : ''),
  filter: (patterns, text) => each(text, (word) => (fitsAny(patterns, word) ? word : '')),
  'filter-out': (patterns, text) => each(text, (word) => (fitsAny(patterns, word) ? '' : word)),
  sort: (text) => [...new Set(wordsOf(text))].sort().join(' '),
  word: (index, text) => wordsOf(text)[Number(index) - 1] ?? '',
  wordlist: (from, to, text) =>
    wordsOf(text)
      .slice(Number(from) - 1, Number(to))
      .join(' '),
  words: (text) => String(wordsOf(text).length),
  firstword: (text) => wordsOf(text)[0] ?? '',
  lastword: (text) => wordsOf(text).at(-1) ?? '',
  dir: (text) => each(text, (word) => word.slice(0, word.lastIndexOf('/') + 1) || './'),
  notdir: (text) => each(text, (word) => word.slice(word.lastIndexOf('/') + 1)),
  suffix: (text) => each(text, (word) => /\.[^./]*$/.exec(word)?.[0]),
  basename: (text) => each(text, (word) => word.replace(/\.[^./]*$/, '')),
  join(first, second) {
    const [heads, tails] = [wordsOf(first), wordsOf(second)];
    return Array.from(
      heads.length > tails.length ? heads : tails,
      (_, at) => (heads[at] ?? '') + (tails[at] ?? ''),
    ).join(' ');
  },
  addprefix: (prefix, text) => each(text, (word) => prefix.trim() + word),
  addsuffix: (suffix, text) => each(text, (word) => word + suffix.trim()),
};
