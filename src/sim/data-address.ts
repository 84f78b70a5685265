// The address that a load or store is about to use.

import { CP, DP, R11, SP } from '../isa/registers';
import type { Core } from './core';
import type { Operation } from './operation';

export function dataAddress({ registers: r, ksp }: Core, { instruction, a, b, c }: Operation): number | undefined {
  switch (instruction?.form.name) {
    case 'LDW':
    case 'STW':
      return (r[b] + (r[c] << 2)) | 0;
    case 'LDWI':
    case 'STWI':
      return r[b] + 4 * c;
    case 'LD16S':
    case 'ST16':
      return (r[b] + (r[c] << 1)) | 0;
    case 'LD8U':
    case 'ST8':
      return (r[b] + r[c]) | 0;
    case 'LDWDP':
    case 'STWDP':
      return r[DP] + 4 * b;
    case 'LDWSP':
    case 'STWSP':
      return r[SP] + 4 * b;
    case 'LDWCP':
      return r[CP] + 4 * b;
    case 'LDWCPL':
    case 'BLACP':
      return r[CP] + 4 * a;
    case 'BLAT':
      return r[R11] + 4 * a;
    case 'ENTSP':
      return a === 0 ? undefined : r[SP];
    case 'RETSP':
      return a === 0 ? undefined : r[SP] + 4 * a;
    case 'KENTSP':
      return ksp;
    case 'KRESTSP':
      return r[SP] + 4 * a;
    case 'LDSPC':
    case 'STSPC':
      return r[SP] + 4;
    case 'LDSSR':
    case 'STSSR':
      return r[SP] + 8;
    case 'LDSED':
    case 'STSED':
      return r[SP] + 12;
    case 'LDET':
    case 'STET':
      return r[SP] + 16;
    default:
      return undefined;
  }
}
