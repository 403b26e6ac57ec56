// Apart from the tables themselves, so that an address can be checked without fetching them. A test keeps the two in step.

import { MAX_SIZE, whole } from '../settings/fields';

export const TABLE_IDS = [
  'bf-2',
  'bf-3',
  'bf-4',
  'ibf-1',
  'ibf-2',
  'ibf-3',
  'ibf-4',
  'inverse-1',
  'inverse-1-plane',
  'inverse-3',
  'inverse-4',
  'inverse-5',
  'inverse-6',
  'cdy-1',
  'cdy-2',
  'cdy-3',
  'learned-4',
];

export const DEFAULT_MAX_N = 4096;
export const MAX_N = whole('max-n', 'the most rows that a matrix may have', 1, MAX_SIZE);
