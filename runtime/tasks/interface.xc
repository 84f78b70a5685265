// Calls through an interface.
//
// The arguments stay in a message in the client's memory. The client sends the method and the message's
// address, and then obeys the server's packets until the one that says that the call is done. A server on the same
// tile uses the message where it is; one on another tile asks the client to read and write memory for it.
#include <stdlib.h>
#include <string.h>
#include "tasks.h"

// The first byte of a packet to the client. Lower values are the numbers of notifications.
enum { DONE = 0x80, CLEAR, FETCH, DEPOSIT };
enum { COPY_WORDS = 8 };

static unsafe void sendBytes(unsigned end, const char *unsafe from, unsigned count) {
  for (unsigned i = 0; i < count; i++) __builtin_outt(end, from[i]);
  __builtin_outct(end, END_TOKEN);
}

static unsafe void receiveBytes(unsigned end, char *unsafe to, unsigned count) {
  for (unsigned i = 0; i < count; i++) to[i] = __builtin_int(end);
  __builtin_chkct(end, END_TOKEN);
}

static void signal(unsigned end, unsigned tag) {
  __builtin_outt(end, tag);
  __builtin_outct(end, END_TOKEN);
}

// Obeys one packet at the client's end, and gives its tag.
static unsafe unsigned obey(struct connection *unsafe connection) {
  unsigned end = connection->clientEnd;
  unsigned tag = __builtin_int(end);
  if (tag >= FETCH) {
    char *unsafe address = (char *unsafe)__builtin_in(end);
    unsigned count = __builtin_in(end);
    receiveBytes(end, address, tag == DEPOSIT ? count : 0);
    if (tag == FETCH) sendBytes(end, address, count);
    return tag;
  }
  __builtin_chkct(end, END_TOKEN);
  if (tag == CLEAR) connection->received = 0;
  else if (tag != DONE) {
    connection->received |= 1 << tag;
    connection->notificationsRead++;
  }
  return tag;
}

static unsafe void readNotifications(struct connection *unsafe connection) {
  while (connection->notificationsRead != connection->notificationsSent) obey(connection);
}

unsafe void __xc_call_method(struct connection *unsafe connection, unsigned request, char *unsafe message) {
  connection->callIsDirect = __xc_is_direct(connection);
  if (connection->callIsDirect) {
    connection->message = message;
    __xc_call_directly(connection, request);
    return;
  }
  __builtin_outt(connection->clientEnd, request);
  __builtin_out(connection->clientEnd, message);
  __builtin_outct(connection->clientEnd, END_TOKEN);
  while (obey(connection) != DONE) {}
}

// After an event on either end.
unsafe void __xc_receive(struct connection *unsafe connection, int atClient) {
  if (atClient) {
    obey(connection);
    return;
  }
  connection->request = __builtin_int(connection->serverEnd);
  connection->message = (char *unsafe)__builtin_in(connection->serverEnd);
  __builtin_chkct(connection->serverEnd, END_TOKEN);
}

static unsafe unsigned beginTransfer(struct connection *unsafe connection, unsigned tag, const char *unsafe address, unsigned count) {
  unsigned end = connection->serverEnd;
  __builtin_outt(end, tag);
  __builtin_out(end, address);
  __builtin_out(end, count);
  return end;
}

unsafe void __xc_fetch(struct connection *unsafe connection, char *unsafe to, const char *unsafe from, unsigned count) {
  unsigned end = beginTransfer(connection, FETCH, from, count);
  __builtin_outct(end, END_TOKEN);
  receiveBytes(end, to, count);
}

unsafe void __xc_deposit(struct connection *unsafe connection, char *unsafe to, const char *unsafe from, unsigned count) {
  sendBytes(beginTransfer(connection, DEPOSIT, to, count), from, count);
}

// Gives a copy of the client's object, or null if there is no room for one.
unsafe char *unsafe __xc_borrow(struct connection *unsafe connection, const char *unsafe from, unsigned count) {
  char *unsafe copy = (char *unsafe)malloc(count);
  if (copy) __xc_fetch(connection, copy, from, count);
  return copy;
}

unsafe void __xc_give_back(struct connection *unsafe connection, char *unsafe to, char *unsafe copy, unsigned changed) {
  if (changed) __xc_deposit(connection, to, copy, changed);
  free(copy);
}

// Each address is on the tile of its connection's client, or on this tile if that is null.
unsafe void __xc_remote_copy(struct connection *unsafe receiver, char *unsafe to, struct connection *unsafe sender,
                             const char *unsafe from, unsigned count) {
  if (receiver && sender) {
    char buffer[4 * COPY_WORDS];
    for (unsigned done = 0; done < count; done += sizeof(buffer)) {
      unsigned piece = count - done < sizeof(buffer) ? count - done : sizeof(buffer);
      __xc_fetch(sender, buffer, from + done, piece);
      __xc_deposit(receiver, to + done, buffer, piece);
    }
  } else if (receiver) __xc_deposit(receiver, to, from, count);
  else if (sender) __xc_fetch(sender, to, from, count);
  else memcpy(to, from, count);
}

// Begins a case, and gives the message: `buffer`, with the arguments fetched, if the client is on another tile.
unsafe char *unsafe __xc_accept(struct connection *unsafe connection, char *unsafe buffer, unsigned argumentBytes, int clears) {
  connection->request = 0;
  if (clears && connection->raised) {
    connection->raised = 0;
    // In the stream, so that the client drops the notifications before it and keeps those after.
    if (!connection->callIsDirect) signal(connection->serverEnd, CLEAR);
    else {
      readNotifications(connection);
      connection->received = 0;
    }
  }
  if (!connection->remote) return connection->message;
  if (argumentBytes) __xc_fetch(connection, buffer, connection->message, argumentBytes);
  return buffer;
}

unsafe void __xc_reply(struct connection *unsafe connection, char *unsafe message, unsigned offset, unsigned resultBytes) {
  if (connection->remote && resultBytes) __xc_deposit(connection, connection->message + offset, message + offset, resultBytes);
  if (!connection->callIsDirect) signal(connection->serverEnd, DONE);
}

unsafe void __xc_notify(struct connection *unsafe connection, unsigned number) {
  if (connection->raised & 1 << number) return;
  connection->raised |= 1 << number;
  connection->notificationsSent++;
  signal(connection->serverEnd, number);
}

unsafe void __xc_close(struct connection *unsafe connection) {
  readNotifications(connection);
  __builtin_freer(connection->serverEnd);
  __builtin_freer(connection->clientEnd);
}
