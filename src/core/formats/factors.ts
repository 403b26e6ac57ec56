import { zipSync } from 'fflate';
import type { Butterfly } from '../butterfly/butterfly';
import { toCsr } from './csr';
import { writeNpy } from './npy';

export const FACTORS_VERSION = 1;

function integers(shape: number[], ...values: number[]): Uint8Array {
  return writeNpy('<i8', shape, BigInt64Array.from(values, BigInt));
}

/** A .npz of CSR matrices with K ≈ f0·f1·… in the user's own order. docs/formats.md describes it. */
export function exportFactors({ links, rowTree, colTree }: Butterfly): Uint8Array {
  const files: Record<string, Uint8Array> = {
    'version.npy': integers([], FACTORS_VERSION),
    'count.npy': integers([], links.length),
  };
  links.forEach((link, k) => {
    const { rows, cols, data, indices, indptr } = toCsr(
      link,
      k === 0 ? rowTree.order : undefined,
      k === links.length - 1 ? colTree.order : undefined,
    );
    files[`f${k}_data.npy`] = writeNpy('<c16', [indices.length], data);
    files[`f${k}_indices.npy`] = writeNpy('<i4', [indices.length], indices);
    files[`f${k}_indptr.npy`] = writeNpy('<i4', [indptr.length], indptr);
    files[`f${k}_shape.npy`] = integers([2], rows, cols);
  });
  // Floating-point data does not deflate, and a fixed date makes equal factors equal files.
  return zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });
}
