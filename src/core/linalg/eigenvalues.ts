import { ComputationError } from '../errors';
import { machine } from '../simd/machine';
import { checkpoint } from '../simd/parallel';
import { scoped } from '../simd/scratch';
import { norm } from './arithmetic';
import { blank, type Complex, copy, entryAt, type Matrix } from './matrix';

/** All eigenvalues of a square matrix, by the shifted QR algorithm on its Hessenberg form. */
export function eigenvalues(a: Matrix): Complex[] {
  return scoped(() => {
    const { loops } = machine();
    const size = a.rows;
    const reduced = copy(a);
    const negligible = (Number.EPSILON * norm(a)) / Math.sqrt(size);
    loops.reduceToHessenberg(size, reduced.pointer, size, blank(size, 1).pointer);
    for (let last = size - 1; last > 0; last--) {
      checkpoint();
      if (!loops.settleEigenvalue(reduced.pointer, size, last, negligible)) {
        throw new ComputationError('The eigenvalue iteration did not converge.');
      }
    }
    return Array.from({ length: size }, (_, i) => entryAt(reduced, i, i));
  });
}
