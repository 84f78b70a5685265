// exit: fails
// stderr: same resource
// stderr: shared-case-trap\.xc:6
void wait(chanend c[2]) {
  select {
  case (int i = 0; i < 3; i++) c[i / 2] :> int _: break;
  }
}
int main(void) { chan c[2]; par { wait(c); c[1] <: 1; } return 0; }
