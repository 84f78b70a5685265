// exit: fails
// stderr: movable
// stderr: moved-trap\.xc:6
int cell;
int *movable keeper;
void give(void) { int local; int *movable p = &local; keeper = move(p); }
int main(void) { give(); return cell; }
