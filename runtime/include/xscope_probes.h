// The numbers of the probes that a .xscope file names. The driver replaces this header when it is given one.
