timer many[1000000]; // error: more than 256
