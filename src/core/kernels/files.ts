// The user's own arrays. Settings name one by a reference, and each worker is handed its contents once.

import { InputError } from '../errors';
import type { ComplexArray, Matrix } from '../linalg/matrix';
import { mix } from '../linalg/stream';
import { Arena } from '../simd/arena';

/** HASH-ROWSxCOLS-NAME. Equal contents have equal hashes, so a reference can stand for them in a link or a key. */
export type FileReference = string;

const REFERENCE = /([0-9a-f]{16})-(\d{1,9})x(\d{1,9})-([\w.-]{1,60})/;

export function isReference(text: string): boolean {
  return REFERENCE.exec(text)?.[0] === text;
}

export function referencesIn(value: unknown): FileReference[] {
  return [...new Set(JSON.stringify(value).match(new RegExp(REFERENCE, 'g')))];
}

export function describeFile(reference: FileReference): { name: string; rows: number; cols: number } {
  const [, , rows, cols, name] = REFERENCE.exec(reference) ?? [];
  return { name, rows: Number(rows), cols: Number(cols) };
}

export function referenceTo({ rows, cols, data }: ComplexArray, name: string): FileReference {
  const words = new Int32Array(data.buffer, data.byteOffset, 2 * data.length);
  let [first, second] = [rows, cols];
  for (let k = 0; k < words.length; k++) {
    first = mix(first ^ words[k]) + 1;
    second = mix(second + words[k]) ^ first;
  }
  const hash = [first, second].map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
  return `${hash}-${rows}x${cols}-${name.replace(/[^\w.-]+/g, '_').slice(-60) || 'data'}`;
}

const supplied = new Map<FileReference, Matrix>();
let arena: Arena | undefined;

export function supplyFile(reference: FileReference, { rows, cols, data }: ComplexArray): void {
  if (!supplied.has(reference))
    supplied.set(reference, {
      pointer: (arena ??= new Arena()).storeDoubles(data),
      rows,
      cols,
      stride: rows,
    });
}

/** Whatever was built on them must be released first. */
export function forgetFiles(): void {
  arena?.release();
  arena = undefined;
  supplied.clear();
}

export function fileAt(reference: FileReference): Matrix {
  const file = supplied.get(reference);
  if (!file)
    throw new InputError(
      `The file ${describeFile(reference).name} is not here, as a link cannot carry a file. Load it again.`,
    );
  return file;
}
