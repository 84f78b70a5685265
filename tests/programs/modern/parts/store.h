struct span { short from, to; int weight; };
interface store {
  {int, struct span} widen(struct span s, long long by);
  void scale(int values[n], unsigned n, int &total);
  void name(char text[], const char prefix[2]);
  [[guarded]] int take(void);
  void put(int x);
  [[notification]] slave void changed(void);
  [[clears_notification]] int version(void);
  void stop(void);
};
[[distributable]] void keeper(server interface store s[n], unsigned n);
void user(client interface store s);
void feeder(client interface store s);
