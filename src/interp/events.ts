// Events as IR sees them: they are accepted only at a `wait` or a `poll`.

import { EEBLE, type EventSource } from '../machine/resource';
import type { Thread } from '../machine/thread';
import type { Task } from './task';

/** Whether an event has come. If not, the thread is paused, and should ask again when it wakes. */
export function waitForEvent(thread: Thread): boolean {
  if (!thread.event) thread.waitForEvent();
  return thread.event !== undefined;
}

export function pollForEvent(thread: Thread): boolean {
  thread.setStatus(thread.status | EEBLE);
  thread.setStatus(thread.status & ~EEBLE);
  return thread.event !== undefined;
}

/** Takes the event that has come, and gives its source's vector. */
export function takeVector(task: Task): number {
  const source = task.thread.event as EventSource;
  task.thread.takeEvent(source);
  task.eventData = source.environment;
  return source.vector;
}
