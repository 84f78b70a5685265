// Words at any address, which clang asks for in packed structures.

unsigned __misaligned_load(const unsigned char *unsafe at) {
  unsafe { return at[0] | at[1] << 8 | at[2] << 16 | (unsigned)at[3] << 24; }
}

void __misaligned_store(unsigned char *unsafe at, unsigned word) {
  unsafe {
    at[0] = word;
    at[1] = word >> 8;
    at[2] = word >> 16;
    at[3] = word >> 24;
  }
}
