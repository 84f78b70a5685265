// Runs tasks as coroutines: a combined group under one select, and a distributed task on its clients' threads.
#include "tasks.h"

// Of one kind of resource a tile has at most 32; all of a group's timers wait as one.
enum { THREADS = 8, MOST_CASES = 65 };

void __xc_context_start(unsigned *unsafe save, unsigned top, unsigned entry, struct task *unsafe argument);
void __xc_context_switch(unsigned *unsafe save, unsigned handle);
void __xc_lock(void);
void __xc_unlock(void);

static struct task *unsafe runningTask[THREADS];
static struct group *unsafe runningGroup[THREADS];
// Whether the thread is running the set-up code of distributed tasks.
static char beforePar[THREADS];

#pragma unsafe arrays
static inline unsafe struct task *unsafe self(void) { return runningTask[__builtin_getid()]; }

#pragma unsafe arrays
static inline unsafe struct group *unsafe ownGroup(void) { return runningGroup[__builtin_getid()]; }

// Runs a task until it gives way, and gives the state that it is to have.
#pragma unsafe arrays
static unsafe unsigned run(struct task *unsafe task, unsigned passed) {
  struct task *unsafe outer = self();
  runningTask[__builtin_getid()] = task;
  task->state = RUNNING;
  task->passed = passed;
  if (task->context) __xc_context_switch(&task->resumer, task->context);
  else __xc_context_start(&task->resumer, task->stackTop, task->entry, task);
  runningTask[__builtin_getid()] = outer;
  return task->passed;
}

static unsafe void resume(struct task *unsafe task, unsigned passed) {
  unsigned state = run(task, passed);
  task->state = state;
}

static unsafe unsigned giveWay(unsigned state) {
  struct task *unsafe task = self();
  task->passed = state;
  __xc_context_switch(&task->context, task->resumer);
  return task->passed;
}

// Gives the last task of the chain.
static unsafe struct task *unsafe adopt(struct task *unsafe task, struct group *unsafe group, struct task *unsafe parent) {
  while (1) {
    task->context = 0;
    task->group = group;
    task->parent = parent;
    task->children = 0;
    task->state = NEW;
    if (parent) parent->children++;
    if (!task->next) return task;
    task = task->next;
  }
}

#pragma select handler
static inline void isReady(chanend resource) {}

// Waits for the cases of one task, or of it and all that follow it, and gives the one that is ready.
#pragma unsafe arrays
static unsafe struct task_case *unsafe waitFor(struct task *unsafe first, int alone, int blocking) {
  struct task_case *unsafe enabled[MOST_CASES];
  struct task_case *unsafe earliest = 0;
  struct task_case *unsafe chosen = 0;
  unsigned count = 0, now = 0;
  for (struct task *unsafe task = first; task; task = alone ? 0 : task->next) {
    if (!alone && task->state != SELECTING) continue;
    for (struct task_case *unsafe each = task->cases; each != task->casesEnd; each++) {
      if (!each->isTimer) {
        if (count == MOST_CASES - 1) __builtin_trap();
        enabled[count++] = each;
      } else if (!earliest) {
        __builtin_setc(each->resource, UNCONDITIONAL);
        now = __builtin_in(each->resource);
        earliest = each;
      } else if ((int)(each->deadline - now) < (int)(earliest->deadline - now)) earliest = each;
    }
  }
  if (earliest) {
    __builtin_setd(earliest->resource, earliest->deadline);
    __builtin_setc(earliest->resource, AFTER);
    enabled[count++] = earliest;
  }
  select {
  case (unsigned i = 0; i < count; i++) isReady((chanend)enabled[i]->resource):
    chosen = enabled[i];
    break;
  !blocking => default:
    break;
  }
  return chosen;
}

#pragma unsafe arrays
unsafe void __xc_combine(struct task *unsafe first) {
  struct group group = {first, 0, 0};
  struct group *unsafe shared = &group;
  struct group *unsafe outer = ownGroup();
  runningGroup[__builtin_getid()] = shared;
  shared->sharedTimer = __builtin_getr(TIMER_RESOURCE);
  adopt(first, shared, 0);
  while (1) {
    int living = 0, eager = 0;
    shared->progressed = 0;
    for (struct task *unsafe task = first; task; task = task->next) {
      unsigned state = task->state;
      if (state != SELECTING && state != ENDED && (state != JOINING || !task->children)) {
        resume(task, AGAIN);
        state = task->state;
        eager |= state == SPINNING || state == POLLING;
      }
      living |= state != ENDED;
    }
    if (!living) break;
    struct task_case *unsafe ready = waitFor(first, 0, !eager && !shared->progressed);
    if (!ready) continue;
    struct task *unsafe owner = first;
    while (owner->state != SELECTING || ready < owner->cases || ready >= owner->casesEnd) owner = owner->next;
    resume(owner, (unsigned)ready);
  }
  __builtin_freer(shared->sharedTimer);
  runningGroup[__builtin_getid()] = outer;
}

// A combined par inside a combined task adds its tasks to the group, after their parent.
unsafe void __xc_combine_within(struct task *unsafe first) {
  struct task *unsafe parent = self();
  struct task *unsafe following = parent->next;
  struct task *unsafe last = adopt(first, parent->group, parent);
  last->next = following;
  parent->next = first;
  giveWay(JOINING);
  parent->next = following;
}

unsafe void __xc_task_end(void) {
  struct task *unsafe task = self();
  if (task->parent) task->parent->children--;
  if (task->group) task->group->progressed = 1;
  giveWay(ENDED);
}

unsafe unsigned __xc_task_select(struct task_case *unsafe cases, struct task_case *unsafe end, int blocking) {
  struct task *unsafe task = self();
  task->cases = cases;
  task->casesEnd = end;
  if (blocking) return giveWay(SELECTING);
  // A select with a default lets the rest of the group run, and then looks only at its own cases.
  giveWay(POLLING);
  return (unsigned)waitFor(task, 1, 0);
}

// For a select that cannot list its cases, and has looked at them itself.
unsafe unsigned __xc_task_pause(void) { return giveWay(self()->group ? POLLING : SELECTING); }

unsafe int __xc_task_is_listed(struct task_case *unsafe cases, struct task_case *unsafe end, unsigned resource) {
  for (; cases != end; cases++)
    if ((unsigned)cases->resource == resource) return 1;
  return 0;
}

unsafe unsigned __xc_task_timer(void) { return ownGroup()->sharedTimer; }

unsafe void __xc_task_serves(struct connection *unsafe connection) {
  if (!connection) return;
  struct task *unsafe task = self();
  connection->group = task->group;
  // A client on another thread may be looking: it must never take a combined task for a distributed one.
  *(volatile unsigned *unsafe)&connection->server = (unsigned)task;
}

// Set-up code that calls a server which is not yet running is blocked. If that server is another of these tasks, a
// later pass gets further; if it is a thread of the par, the task's first client finishes the set-up.
#pragma unsafe arrays
unsafe void __xc_distribute(struct task *unsafe first) {
  int outer = beforePar[__builtin_getid()];
  beforePar[__builtin_getid()] = 1;
  adopt(first, 0, 0);
  for (struct task *unsafe pass = first; pass; pass = pass->next)
    for (struct task *unsafe task = first; task; task = task->next)
      if (task->state == NEW || task->state == BLOCKED) resume(task, AGAIN);
  beforePar[__builtin_getid()] = outer;
}

unsafe void __xc_cancel(struct task *unsafe first) {
  for (struct task *unsafe task = first; task; task = task->next)
    if (task->state == SELECTING) resume(task, CANCELLED);
}

static unsafe int isDirect(struct connection *unsafe connection) {
  struct group *unsafe group = ownGroup();
  if (connection->remote) return 0;
  // The server may be a task of this group that has yet to say what it serves.
  if (group && !connection->server)
    for (struct task *unsafe task = group->first; task; task = task->next)
      if (task->state == NEW) resume(task, AGAIN);
  if (!connection->server) return !connection->clientEnd;
  return !connection->group || connection->group == group;
}

#pragma unsafe arrays
unsafe int __xc_is_direct(struct connection *unsafe connection) {
  while (!isDirect(connection)) {
    if (!beforePar[__builtin_getid()]) return 0;
    giveWay(BLOCKED);
  }
  return 1;
}

// Only clients on different threads can race for a task, and then it is a distributed one.
static unsafe int take(struct task *unsafe task) {
  if (task->group) return task->state == SELECTING || task->state == POLLING;
  __xc_lock();
  unsigned state = task->state;
  int free = state == SELECTING || state == BLOCKED;
  if (free) task->state = RUNNING;
  __xc_unlock();
  return free;
}

#pragma unsafe arrays
unsafe void __xc_call_directly(struct connection *unsafe connection, unsigned request) {
  struct task *unsafe caller = self();
  while (1) {
    struct task *unsafe server = connection->server;
    if (server && take(server)) {
      connection->request = request;
      unsigned state = run(server, AGAIN);
      int served = !connection->request;
      connection->request = 0;
      server->state = state;
      if (served && server->group) server->group->progressed = 1;
      if (served) return;
    }
    int willNeverAnswer = server && server->state == ENDED;
    if (caller && caller->group) giveWay(server && !server->group && !willNeverAnswer ? SPINNING : BLOCKED);
    else if (caller && (!server || beforePar[__builtin_getid()])) giveWay(BLOCKED);
    else if (willNeverAnswer) waitFor(0, 0, 1);
  }
}
