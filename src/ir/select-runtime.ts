// How a select calls select functions that other files define (ABI section 10).
//
// Lowering emits ordinary calls and data in the shapes below. `runtime/select.S` gives them their meaning on the
// chip, and the interpreter provides the same natively. Offsets and counts are in words.
//
// A select prepares each of its own cases with `setv` to `ownVector` and `setev` of a token from `firstToken` up,
// but does not enable it. It writes a list of entries, one for each enabled case or call, in order:
//
//   0, resource                          enable this resource
//   function, count, arguments...        call this select function in enabling mode
//
// and calls `token = run(list, end, blocking)`, where `end` is the address after the last entry. That enables the
// entries and waits if `blocking`. It returns the low 16 bits of the `setev` of the own case that fired; `handled`
// once a case of a select function has run; or `idle`.
//
// A select function has a descriptor: the functions `enable` and `handle`, then the number of argument words and
// the size of its record. Called in enabling mode, it gets a record that lasts until the select ends, with its
// arguments at `recordArguments`. `end = enable(record)` prepares its cases and writes a list as above at the
// record's end less the descriptor's fifth word, the size of the list; the runtime enables that list too. A case
// has `setv` to `functionVector` and `setev` of the address of two words, the record's address and a token. When
// it fires, the runtime calls `handle(record, token)`, and `run` returns what that does: `handled`, or `again` if
// the select is to start over. Its `default` is the entry `1, address of those two words`:
// the first such entry fires if nothing is ready once the whole select is enabled.

export const selectRuntime = {
  run: '__xc_select',
  enter: '__xc_select_enter',
  ownVector: '__xc_select_own_event',
  functionVector: '__xc_select_function_event',
  entry: { resource: 0, fallback: 1 },
  idle: 0,
  handled: 1,
  again: 2,
  firstToken: 3,
  /** The words before this are the runtime's. */
  recordArguments: 4,
  descriptor: { enable: 0, handle: 1, argumentWords: 2, recordWords: 3, listWords: 4 },
  /** What a select function needs in enabling mode, besides its record and the larger of `enable` and `handle`. */
  overheadWords: 12,
} as const;
