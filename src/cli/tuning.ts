// A compilation runs much code a few thousand times each, and is over in a second or two. By default V8 then spends
// more time optimising the compiler than running it. These settings save a quarter to half of the processor time.
// V8's flags change between versions and it prints a complaint at one it lacks, so only Node 20's are set.

/** The optimiser's dearer phases, which repay only code that runs for long. */
const PHASES = ['inlining', 'loop-peeling', 'loop-variable', 'escape', 'load-elimination', 'store-elimination'];

const SETTINGS = {
  compiling: [
    ...PHASES.map((phase) => `--no-turbo-${phase}`),
    '--interrupt-budget=250000',
    '--interrupt-budget-factor-for-feedback-allocation=2',
    '--baseline-batch-compilation-threshold=512',
    '--semi-space-growth-factor=16',
    '--no-allocation-site-pretenuring',
    '--no-incremental-marking',
    '--heap-growing-percent=200',
  ],
  // V8's defaults.
  simulating: [...PHASES.map((phase) => `--turbo-${phase}`), '--interrupt-budget=67584'],
};

export async function tuneEngineFor(work: keyof typeof SETTINGS): Promise<void> {
  if (!process.versions.v8.startsWith('11.3.')) return;
  const { setFlagsFromString } = await import('node:v8');
  for (const flag of SETTINGS[work]) setFlagsFromString(flag);
}
