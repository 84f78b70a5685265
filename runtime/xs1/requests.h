// How a request to a switch or a peripheral begins and ends. Each takes a channel end while it lasts.
#include <xs1.h>

#define NULL_CHANEND 0xff

// Sends the command token and the three bytes that name the channel end for the reply.
static inline unsigned open_request(unsigned destination, unsigned command, int wants_reply) {
  unsigned end = __builtin_getr(XS1_RES_TYPE_CHANEND);
  __builtin_setd(end, destination);
  __builtin_outct(end, command);
  __builtin_outt(end, end >> 24);
  __builtin_outt(end, end >> 16);
  __builtin_outt(end, wants_reply ? end >> 8 : NULL_CHANEND);
  return end;
}

// Ends the request, and takes the first token of the reply.
static inline int acknowledged(unsigned end) {
  __builtin_outct(end, XS1_CT_END);
  return __builtin_inct(end) == XS1_CT_ACK;
}

static inline void close_reply(unsigned end) {
  __builtin_chkct(end, XS1_CT_END);
  __builtin_freer(end);
}

static inline int finish_write(unsigned end, int wants_reply) {
  int succeeded = 1;
  if (wants_reply) {
    succeeded = acknowledged(end);
    __builtin_chkct(end, XS1_CT_END);
  } else {
    __builtin_outct(end, XS1_CT_END);
  }
  __builtin_freer(end);
  return succeeded;
}
