// How tightly the binary operators bind, in `#if` and in XC alike. All group from the left.

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((text) => [text, index + 1])));

/** From 1 for the loosest; 0 for anything that is not a binary operator. */
export function precedenceOf(text: string): number {
  return PRECEDENCE.get(text) ?? 0;
}
