// flags: parts/copied.xc
int spread(static const int n);
int other(void);

int main(void) {
  return spread(3) + other(); // error: only from the file that defines it
}
