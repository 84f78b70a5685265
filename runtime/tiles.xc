// Connects the channels between tiles, and holds every tile back until all are ready for them.
//
// A tile has allocated no channel end when it comes here, and gets the lowest free number each time, so its k-th
// end has number k and its peers need not be told. But tokens for an end that is not yet allocated are lost. So the
// lowest tile calls each of the others, on the last channel end, until it answers; and when all have answered, it
// releases them.
#include <xs1.h>

#define NO_PEER 0xff
#define MEETING_END (XS1_NUM_CHANENDS - 1)
#define PATIENCE (20 * XS1_TIMER_MHZ)

extern tileref tile[];

#pragma unsafe arrays
static unsigned end_on(unsigned index, unsigned number) {
  return get_tile_id(tile[index]) << 16 | number << 8 | XS1_RES_TYPE_CHANEND;
}

// A call is a lone END, so that it is either lost whole or heard whole.
static void call_until_answered(chanend meeting) {
  timer t;
  unsigned time;
  while (1) {
    outct(meeting, XS1_CT_END);
    t :> time;
    select {
    case chkct(meeting, XS1_CT_END):
      return;
    case t when timerafter(time + PATIENCE) :> void:
      break;
    }
  }
}

static void lead(chanend meeting, unsigned others) {
  for (unsigned rest = others; rest; rest &= rest - 1) {
    __builtin_setd(meeting, end_on(31 - __builtin_clz(rest & -rest), MEETING_END));
    call_until_answered(meeting);
  }
  for (unsigned rest = others; rest; rest &= rest - 1) {
    __builtin_setd(meeting, end_on(31 - __builtin_clz(rest & -rest), MEETING_END));
    outct(meeting, XS1_CT_ACK);
    outct(meeting, XS1_CT_END);
  }
}

static void follow(chanend meeting, unsigned leader) {
  __builtin_setd(meeting, end_on(leader, MEETING_END));
  chkct(meeting, XS1_CT_END);
  outct(meeting, XS1_CT_END);
  // More calls may have been made while the answer was on its way.
  while (inct(meeting) != XS1_CT_ACK) {}
  chkct(meeting, XS1_CT_END);
}

void __xc_connect_tiles(unsigned *unsafe ends, const unsigned *unsafe peers, unsigned count, unsigned used) {
  unsigned self = 0;
  if (count > MEETING_END) __builtin_trap();
  for (unsigned k = 0; k <= MEETING_END; k++) {
    self = __builtin_getr(XS1_RES_TYPE_CHANEND) & 0xffff00ff;
  }
  if (!self) __builtin_trap();
  unsafe {
    for (unsigned k = 0; k < count; k++) {
      ends[k] = self | k << 8;
      if ((peers[k] & 0xff) != NO_PEER) __builtin_setd(ends[k], end_on(peers[k] >> 8, peers[k] & 0xff));
    }
    unsigned leader = 31 - __builtin_clz(used & -used);
    unsafe chanend meeting = (unsafe chanend)(self | MEETING_END << 8);
    if (self == end_on(leader, 0)) lead((chanend)meeting, used & (used - 1));
    else follow((chanend)meeting, leader);
  }
  for (unsigned k = count; k <= MEETING_END; k++) __builtin_freer(self | k << 8);
}
