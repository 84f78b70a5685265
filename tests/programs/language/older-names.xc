// Names of the vendor's library that older applications use.
// out: 1 0 1 0
// out: done
#include <stdio.h>
#include <syscall.h>
#include <xs1.h>
void _fini(void);

int main(void) {
  unsigned short early = 65530, late = 4;
  printf("%d %d %d %d\n", porttimeafter(late, early), porttimeafter(early, late), timeafter(1u, -1u), timeafter(1u, 1u));
  _write(FD_STDOUT, "done\n", 5);
  _fini();
  _done();
  return 1;
}
