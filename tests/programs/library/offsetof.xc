// `offsetof` is a constant, and needs no unsafe region.
// out: 4 14
#include <stddef.h>
#include <stdio.h>
struct record { char tag; int value; short parts[4]; };
char head[offsetof(struct record, value)];
int main(void) { printf("%u %u\n", sizeof(head), offsetof(struct record, parts[3])); return 0; }
