select add(chanend c, int &sum, int a, int b, int k, const int weights[]);
static const int ones[1] = {1};
select both(chanend c, chanend d, int &sum, int &own) {
case add(c, sum, 0, 0, 0, ones);
case d :> own:
  select { case add(c, sum, 1000, 0, 0, ones); }
  break;
}
