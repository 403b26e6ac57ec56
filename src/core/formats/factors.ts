import { zipSync } from 'fflate';
import { columnCount, type Butterfly } from '../butterfly/butterfly';
import { offsetsOf } from '../linalg/layout';
import { listedIdentity, listedLink, toCsr, type Listed } from './csr';
import { writeNpy } from './npy';

export const FACTORS_VERSION = 1;

function integers(shape: number[], ...values: number[]): Uint8Array {
  return writeNpy('<i8', shape, BigInt64Array.from(values, BigInt));
}

/**
 * A sum of products as one product, in the user's own order. Shorter ones are padded with identities; the first
 * factors stand side by side, the last ones on top of each other, and those between along the diagonal.
 */
export function asOneProduct(terms: readonly Butterfly[]): Listed[] {
  const count = Math.max(...terms.map(({ links }) => links.length));
  const wholeCols = columnCount(terms);
  return Array.from({ length: count }, (_, k) => {
    const parts = terms.map(({ links, colTree }) =>
      k < links.length ? listedLink(links[k]) : listedIdentity(colTree.order.length),
    );
    const [rowStarts, colStarts] = [
      offsetsOf(parts.map(({ rows }) => rows)),
      offsetsOf(parts.map(({ cols }) => cols)),
    ];
    const [isFirst, isLast] = [k === 0, k === count - 1];
    return {
      rows: isFirst ? parts[0].rows : rowStarts[parts.length],
      cols: isLast ? wholeCols : colStarts[parts.length],
      forEach: (visit) =>
        terms.forEach(({ rowTree, colTree, columns }, term) => {
          const userCols = columns ? colTree.order.map((col) => columns[col]) : colTree.order;
          parts[term].forEach((row, col, re, im) =>
            visit(
              isFirst ? rowTree.order[row] : rowStarts[term] + row,
              isLast ? userCols[col] : colStarts[term] + col,
              re,
              im,
            ),
          );
        }),
    };
  });
}

export function exportFactors(terms: readonly Butterfly[]): Uint8Array {
  return writeFactors(asOneProduct(terms));
}

/** A .npz of CSR matrices with K ≈ f0·f1·…, or its real part. docs/formats.md describes it. */
export function writeFactors(factors: readonly Listed[], realPart = false): Uint8Array {
  const files: Record<string, Uint8Array> = {
    'version.npy': integers([], FACTORS_VERSION),
    'count.npy': integers([], factors.length),
  };
  if (realPart) files['realPart.npy'] = integers([], 1);
  factors.forEach((factor, k) => {
    const { rows, cols, data, indices, indptr } = toCsr(factor);
    files[`f${k}_data.npy`] = writeNpy('<c16', [indices.length], data);
    files[`f${k}_indices.npy`] = writeNpy('<i4', [indices.length], indices);
    files[`f${k}_indptr.npy`] = writeNpy('<i4', [indptr.length], indptr);
    files[`f${k}_shape.npy`] = integers([2], rows, cols);
  });
  // Floating-point data does not deflate, and a fixed date makes equal factors equal files.
  return zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });
}
