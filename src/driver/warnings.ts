// Applies the `-W` flags. Stages report every warning that they find; this decides which are shown, and as what.
// As in gcc, a flag that names a warning beats one that names its group, whatever their order.

import type { Diagnostic, Report } from '../source/diagnostic';
import { locate } from '../source/lines';
import { catalogue } from './explain';
import type { Host } from './host';
import type { Reporter } from './job';
import * as messages from './messages';

const UNUSED = ['unused-function', 'unused-variable'];
const ALL = [
  ...UNUSED,
  ...['char-subscripts', 'implicit-int', 'main', 'missing-braces', 'parentheses', 'return-type', 'switch-default'],
  'unknown-pragmas',
];
const EXTRA = ['sign-compare', 'type-limits', 'chained-comparison', 'ignored-qualifiers', 'missing-field-initializers'];
const ONLY_BY_NAME = ['conversion', 'float-equal', 'larger-than', 'padded', 'reinterpret-alignment', 'shadow', 'undef'];

/** Any warning in none of these is on unless it is turned off. */
const GROUPS: Readonly<Record<string, readonly string[]>> = { all: ALL, extra: EXTRA, unused: UNUSED };
const OFF_BY_DEFAULT = [...ALL, ...EXTRA, ...ONLY_BY_NAME, 'unused-parameter', 'system-headers'];

/** Flags that Makefiles give for their C files. */
const FOR_C =
  /^(format|implicit|pointer|strict|missing|cast|unused|switch|uninitialized|write-strings|inline|sequence-point|attributes|deprecated|int-|incompatible|redundant|nested|old-style|declaration|long-long|pedantic|sign-|empty-body|address|overflow|trigraphs|nonnull|reorder)/;

/** The guide has these two be errors together or not at all. */
const TIMING = ['timing', 'timing-syntax'];

const MOST_SHOWN = { error: 100, warning: 1000 };

/** Follows the flags for `timing`, but is an error only on request. */
const UNPROVED = 'timing-unknown';

export class WarningPolicy {
  private readonly byName = new Map<string, boolean>();
  private readonly groups = new Map<string, boolean>();
  private readonly fatal = new Map<string, boolean>(
    [...TIMING, 'switch-fallthrough', 'excess-initializers'].map((code) => [code, true]),
  );
  private allFatal = false;
  private silent = false;
  /** From `-Wlarger-than-N`. */
  largerThan: number | undefined;
  /** Each flag, with the name in it. */
  readonly named = new Map<string, string>();

  constructor(flags: readonly string[]) {
    for (const flag of flags) this.obey(flag);
  }

  severityOf(code: string): Diagnostic['severity'] | undefined {
    if (this.silent || !this.isOn(code)) return undefined;
    return (this.fatal.get(code) ?? this.allFatal) ? 'error' : 'warning';
  }

  isOn(code: string): boolean {
    return this.byName.get(code) ?? this.byGroup(code);
  }

  private byGroup(code: string): boolean {
    const [all, extra] = [this.groups.get('all') ?? false, this.groups.get('extra') ?? false];
    const unused = this.groups.get('unused') ?? all;
    if (code === UNPROVED) return this.isOn('timing');
    if (code === 'unused-parameter') return unused && extra;
    if (UNUSED.includes(code)) return unused;
    return ALL.includes(code) ? all : EXTRA.includes(code) ? extra : !OFF_BY_DEFAULT.includes(code);
  }

  private obey(flag: string): void {
    if (flag === '-w') return void (this.silent = true);
    const [, no, fatal, written] = /^-W(no-)?(error(?:[=-]|$))?(.*)/s.exec(flag) ?? [];
    if (fatal && !written) return void (this.allFatal = !no);
    const size = /^larger-than[-=](\d+)$/.exec(written)?.[1];
    if (size) this.largerThan = Number(size);
    const name = size ? 'larger-than' : written;
    this.named.set(flag, name);
    const group = Object.hasOwn(GROUPS, name) ? GROUPS[name] : undefined;
    if (fatal)
      for (const code of group ?? (TIMING.includes(name) ? [...TIMING, UNPROVED] : [name])) this.fatal.set(code, !no);
    if (fatal && no) return;
    if (group) this.groups.set(name, !no);
    else this.byName.set(name, !no);
  }
}

function isInSystemHeader({ at }: Diagnostic): boolean {
  return !!at && 'file' in at && at.file.system;
}

/** A specialised or inlined function may give the same diagnostic several times. */
function identityOf({ at, code, message, notes }: Diagnostic): string {
  const places = [at, ...(notes ?? []).map((note) => note.at)];
  return JSON.stringify([code, message, places.map((place) => (place && 'file' in place ? locate(place) : place))]);
}

/** Gives `show` what is to be shown, once, and first warns of flags that name no warning. */
export function createReporter(policy: WarningPolicy, host: Host, show: Report): Reporter {
  const seen = new Set<string>();
  const shown = { error: 0, warning: 0 };
  let errors = 0;
  const relay: Report = (diagnostic) => {
    if (diagnostic.severity === 'error') errors++;
    const { severity } = diagnostic;
    if (shown[severity] > MOST_SHOWN[severity]) return;
    const identity = identityOf(diagnostic);
    if (seen.has(identity)) return;
    seen.add(identity);
    show(++shown[severity] > MOST_SHOWN[severity] ? messages.tooMany(severity) : diagnostic);
  };
  const report: Report = (diagnostic) => {
    if (diagnostic.severity === 'error') return relay(diagnostic);
    const { code } = diagnostic;
    const severity = policy.severityOf(code);
    if (!severity || (isInSystemHeader(diagnostic) && code !== 'cpp' && !policy.isOn('system-headers'))) return;
    relay({ ...diagnostic, severity });
  };

  const listed = [...OFF_BY_DEFAULT, ...TIMING, 'excess-initializers', ...Object.keys(GROUPS)];
  const doubtful = [...policy.named].filter(([, name]) => !listed.includes(name));
  const known = doubtful.length ? [...listed, ...catalogue(host).keys()] : listed;
  for (const [flag, name] of doubtful) {
    const unknown = messages.unknownWarning(flag, name, known);
    if (!known.includes(name) && (unknown.help || !FOR_C.test(name))) report(unknown);
  }
  return { report, relay, errors: () => errors, largerThan: policy.largerThan };
}
