// Recognises the names of XMOS's later chips and boards, whose instruction sets are not XS1.

export function laterArchitecture(name: string): string | undefined {
  if (/^(XS3|XU3\d\d|XVF3[68])|XCORE[-.]?AI|(^|-)(XU?)?316(-|$)|^XK-VOICE-(L71|SQ66)/i.test(name)) return 'xcore.ai';
  if (/^(XS2|X[LUE]F?2\d\d|XVF3[015])|XCORE-?200|(^|-)X?(200|216)(-|$)/i.test(name)) return 'xCORE-200';
  return undefined;
}
