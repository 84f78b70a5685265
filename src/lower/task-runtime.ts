// The records and routines of `runtime/tasks/`, as `runtime/tasks/tasks.h` declares them. Offsets are in words.

export const connectionRecord = {
  /** One more than the index of the method that the client is waiting to have served, or 0. */
  request: 0,
  serverEnd: 2,
  clientEnd: 3,
  remote: 4,
  /** A bit for each notification that has reached the client and has not been selected. */
  received: 5,
  words: 12,
} as const;

/** The words that a task's statement captures follow its record. */
export const taskRecord = { next: 0, entry: 1, stackTop: 2, words: 12 } as const;

/** What `taskRuntime.select` returns if not the address of the case that is ready. */
export const taskOutcomes = { again: 0, cancelled: 1 } as const;

/** A case is a resource, whether it is a timer, its deadline, and then a target and a payload. */
export const taskCase = { target: 3, words: 5 } as const;

export const taskRuntime = {
  combine: '__xc_combine',
  join: '__xc_combine_within',
  distribute: '__xc_distribute',
  cancel: '__xc_cancel',
  select: '__xc_task_select',
  pause: '__xc_task_pause',
  isListed: '__xc_task_is_listed',
  end: '__xc_task_end',
  timer: '__xc_task_timer',
  delay: '__xc_task_delay',
  serves: '__xc_task_serves',
  call: '__xc_call_method',
  receive: '__xc_receive',
  accept: '__xc_accept',
  reply: '__xc_reply',
  notify: '__xc_notify',
  fetch: '__xc_fetch',
  deposit: '__xc_deposit',
  borrow: '__xc_borrow',
  giveBack: '__xc_give_back',
  copy: '__xc_remote_copy',
  close: '__xc_close',
} as const;
