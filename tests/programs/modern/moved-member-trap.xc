// exit: fails
// stderr: movable
struct holder { int *movable p; };
int *movable keeper;

int main(void) {
  int local;
  struct holder h = {&local};
  keeper = move(h.p);
  return 0;
}
