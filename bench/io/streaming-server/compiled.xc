// Merges two streams until a zero arrives on the first. A turn is one word.
unsigned merge(streaming chanend a, streaming chanend b) {
  unsigned total = 0, x;
  while (1) {
    select {
    case a :> x:
      total += x;
      if (x == 0)
        return total;
      break;
    case b :> x:
      total -= x;
      break;
    }
  }
}
