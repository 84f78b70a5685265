// A server with two clients and a way to stop it. A turn is one request and its reply.
unsigned serve(chanend a, chanend b, chanend stop) {
  unsigned total = 0, x;
  while (1) {
    select {
    case a :> x:
      total += x;
      a <: total;
      break;
    case b :> x:
      total -= x;
      b <: total;
      break;
    case stop :> int:
      return total;
    }
  }
}
