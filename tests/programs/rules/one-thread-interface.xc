interface bell { void ring(void); };
void serve(server interface bell b) { select { case b.ring(): break; } }

int main(void) {
  interface bell b;
  par {
    { b.ring(); serve(b); } // error: both the client and the server
    {}
  }
  return 0;
}
