// The records behind interfaces and combined or distributed tasks. The compiler lays them out and fills some
// fields, so they must agree with src/lower/task-runtime.ts.
#pragma once

enum { END_TOKEN = 1, TIMER_RESOURCE = 1, UNCONDITIONAL = 0x1, AFTER = 0x9 };

// One enabled case of a task's select.
struct task_case {
  unsafe chanend resource;
  unsigned isTimer, deadline, target, payload;
};

enum task_state {
  NEW,
  RUNNING,
  SELECTING, // at its select, with its cases listed
  POLLING,   // the same, at a select that has a default
  BLOCKED,   // calling a task of its own group that would not take the call, or a server yet to start
  SPINNING,  // calling a distributed task that was busy or would not take the call
  JOINING,   // waiting for the tasks of its own combined par
  ENDED
};

enum { AGAIN, CANCELLED };

// The tasks that share one thread.
struct group {
  struct task *unsafe first;
  unsigned sharedTimer;
  // Whether anything has happened that may let a blocked call through.
  int progressed;
};

struct task {
  struct task *unsafe next;
  unsigned entry, stackTop;
  unsigned context, resumer;
  struct task_case *unsafe cases, *unsafe casesEnd;
  // Null for a distributed task.
  struct group *unsafe group;
  struct task *unsafe parent;
  unsigned children;
  volatile unsigned state;
  // Carries a word across a switch, in either direction.
  unsigned passed;
};

struct connection {
  unsigned request;
  char *unsafe message;
  unsigned serverEnd, clientEnd, remote;
  // Notifications, a bit for each: those that the client has not yet selected, and those not yet cleared.
  unsigned received, raised;
  unsigned notificationsSent, notificationsRead;
  // Set by a server that is a task.
  struct task *unsafe server;
  struct group *unsafe group;
  int callIsDirect;
};

// Whether a call on this connection resumes its server on the calling thread.
unsafe int __xc_is_direct(struct connection *unsafe connection);
unsafe void __xc_call_directly(struct connection *unsafe connection, unsigned request);
