// Linked only into a program that defines no xscope_user_init of its own.
void xscope_user_init(void) {}
