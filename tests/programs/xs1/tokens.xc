// out: 12 3456789a 2 0 1 7
// out: word 99
// out: byte 42
// out: token 9
// out: abc
// out: 1 5 6
#include <xs1.h>
#include <stdio.h>

void send(chanend c, streaming chanend s) {
  start_streaming_master(c);
  outuchar(c, 0x12);
  outuint(c, 0x3456789a);
  outuchar(c, 0);
  outct(c, 7);
  outuint(c, 99);
  outuchar(c, 42);
  outct(c, 9);
  stop_streaming_master(c);
  master out_char_array(c, "abcd", 3);
  soutct(s, 5);
  soutct(s, 6);
  soutct(s, 8);
}

void receive(chanend c, streaming chanend s) {
  unsigned char byte, token;
  unsigned word;
  char text[4] = {0};
  select { case start_streaming_slave(c): break; }
  byte = inuchar(c);
  word = inuint(c);
  int position = testwct(c), isToken = testct(c);
  printf("%x %x %d %d ", byte, word, position, isToken);
  inuchar(c);
  isToken = testct(c);
  printf("%d %d\n", isToken, inct(c));
  select { case inuint_byref(c, word): printf("word %d\n", word); break; }
  select { case inuchar_byref(c, byte): printf("byte %d\n", byte); break; }
  select { case inct_byref(c, token): printf("token %d\n", token); break; }
  stop_streaming_slave(c);
  slave in_char_array(c, text, 3);
  printf("%s\n", text);
  isToken = stestct(s);
  byte = sinct(s);
  select { case sinct_byref(s, token): printf("%d %d %d\n", isToken, byte, token); break; }
  schkct(s, 8);
}

int main(void) {
  chan c;
  streaming chan s;
  par { send(c, s); receive(c, s); }
  return 0;
}
