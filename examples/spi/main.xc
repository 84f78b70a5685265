// An SPI master, in mode 3, that reads from a serial memory. bench.mjs plays the memory.
//
//   xcc main.xc -target=XK-1 -O2
//   xsim a.xe --plugin ./bench.mjs --waveform spi.svg
#include <platform.h>
#include <stdio.h>
#include <xclib.h>

#define READ_COMMAND 0x03

// The serial clock is a pattern sent on a port. That port in turn clocks the two data ports, so they shift only
// while a pattern is being sent.
struct spi {
  out port ss;
  out buffered port:32 sclk;
  out buffered port:8 mosi;
  in buffered port:8 miso;
  clock pace;
  clock shift;
};

struct spi bus = {PORT_SPI_SS, PORT_SPI_CLK, PORT_SPI_MOSI, PORT_SPI_MISO, XS1_CLKBLK_1, XS1_CLKBLK_2};

void spi_start(struct spi &spi, unsigned megahertz) {
  spi.ss <: 1;
  configure_clock_rate(spi.pace, 2 * megahertz, 1);
  configure_out_port(spi.sclk, spi.pace, 1);
  configure_clock_src(spi.shift, spi.sclk);
  configure_out_port(spi.mosi, spi.shift, 0);
  configure_in_port(spi.miso, spi.shift);
  start_clock(spi.pace);
  start_clock(spi.shift);
}

// Ports shift the lowest bit first, and SPI the highest.
unsigned char spi_exchange(struct spi &spi, unsigned char sent) {
  unsigned received;
  spi.mosi <: bitrev(sent) >> 24;
  partout(spi.sclk, 16, 0xaaaa);
  spi.miso :> received;
  return bitrev(received) >> 24;
}

void read_memory(struct spi &spi, unsigned char address, char data[], unsigned count) {
  spi.ss <: 0;
  spi_exchange(spi, READ_COMMAND);
  spi_exchange(spi, address);
  for (unsigned i = 0; i < count; i++) data[i] = spi_exchange(spi, 0);
  sync(spi.sclk);
  spi.ss <: 1;
}

int main(void) {
  char text[4] = {0};
  spi_start(bus, 5);
  read_memory(bus, 4, text, 3);
  printf("The memory says: %s\n", text);
  return 0;
}
