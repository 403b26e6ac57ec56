import { unzipSync } from 'fflate';
import { readNpy } from '../src/core/formats/npy';
import { dense } from './naive';

/** The factors in an exported file, as lists of numbers. */
export function readFactors(bytes) {
  const files = unzipSync(bytes);
  const scalar = (name) => Number(new DataView(files[name].buffer).getBigInt64(files[name].length - 8, true));
  const integers = (name) => readNpy(files[name]).data.filter((_, k) => k % 2 === 0);
  const factors = Array.from({ length: scalar('count.npy') }, (_, k) => ({
    shape: integers(`f${k}_shape.npy`),
    indptr: integers(`f${k}_indptr.npy`),
    indices: integers(`f${k}_indices.npy`),
    data: readNpy(files[`f${k}_data.npy`]).data,
  }));
  return { version: scalar('version.npy'), factors };
}

export function applyFactors(factors, vector) {
  return factors.reduceRight((x, { shape, indptr, indices, data }) => {
    if (shape[1] !== x.rows) throw new Error('The factors do not chain.');
    return dense(shape[0], 1, (row) => {
      let re = 0;
      let im = 0;
      for (let k = indptr[row]; k < indptr[row + 1]; k++) {
        re += data[2 * k] * x.data[2 * indices[k]] - data[2 * k + 1] * x.data[2 * indices[k] + 1];
        im += data[2 * k] * x.data[2 * indices[k] + 1] + data[2 * k + 1] * x.data[2 * indices[k]];
      }
      return [re, im];
    });
  }, vector);
}
