// A small seeded source of choices.

export function randomChoices(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const word = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return mixed ^ (mixed >>> 14);
  };
  const below = (limit) => (word() >>> 0) % limit;
  return { word, below, pick: (items) => items[below(items.length)], chance: (percent) => below(100) < percent };
}

/** The seeds in a range written `first-last`. */
export function seedsFrom(range) {
  const [first, last] = range.split('-').map(Number);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
