import { expect, test } from 'vitest';
import { xcc } from '../support/toolchain';

const source = `interface log { void put(int x); };
[[distributable]] void sink(server interface log l) { timer t; while (1) select { case l.put(int x): t :> void; break; } }
[[combinable]] void relay(chanend c, client interface log l) { while (1) select { case c :> int x: l.put(x); break; } }
[[combinable]] void drain(chanend c) { while (1) select { case c :> int x: break; } }
void feed(chanend a, chanend b) { a <: 1; b <: 2; }
int main(void) {
  interface log l;
  chan a, b;
  par {
    sink(l);
    [[combine]] par {
      relay(a, l);
      drain(b);
    }
    feed(a, b);
  }
  return 0;
}`;

test.each(['-O0', '-O2'])('-report at %s lists the tasks that have no thread of their own', async (level) => {
  const report = (await xcc(['main.xc', level, '-report'], { 'main.xc': source })).text('-');
  expect(report).toMatch(/Threads available: +8, +used: +2 /);
  expect(report).toContain('sink (main.xc:10, distributed): 0 threads, 1 timer, 0 chanends');
  expect(report).toContain('relay (main.xc:12, combined): 0 threads, 0 timers, 0 chanends');
  expect(report).toContain('drain (main.xc:13, combined): 0 threads, 0 timers, 0 chanends');
  expect(report).toContain('relay + drain (main.xc:12): 1 thread, 1 timer, 0 chanends');
});
