// Tables by the id of a node or block. Passes make a great many small ones, and for those a plain array is far
// cheaper to allocate and to collect than a typed one.

export function numberTable(length: number, initial = 0): number[] {
  const table = new Array<number>(length);
  for (let index = 0; index < length; index++) table[index] = initial;
  return table;
}

export function table<Item>(length: number, initial: Item): Item[] {
  return new Array<Item>(length).fill(initial);
}
