import { makeHermitian, timesAdjoint } from '../linalg/arithmetic';
import { whitener } from '../linalg/cholesky';
import { allocateFactor, applyFactor, blockAt } from '../linalg/factor';
import { deinterleave, interleave } from '../linalg/interleave';
import { blockDiagonal, stripSizes } from '../linalg/layout';
import { blank } from '../linalg/matrix';
import { hermitianOperator, type LinearOperator } from '../linalg/operator';
import { Arena } from '../simd/arena';
import { scoped } from '../simd/scratch';
import { definePreparation, type Preconditioner } from './preconditioner';
import { BAND_WIDTH, factorProbed, type NearDiagonal, probedCost } from './probing';
import { type ApproximateInverse, inTreeOrder } from './shorter-side';

function invertDiagonalBlocks(arena: Arena, a: LinearOperator, seed: number): ApproximateInverse {
  const sizes = stripSizes(a.rows, BAND_WIDTH);
  const factor = allocateFactor(arena, blockDiagonal(sizes, sizes));
  const invertBlocks = (block: NearDiagonal): boolean =>
    sizes.every((size, k) =>
      scoped(() => {
        const root = whitener(makeHermitian(block(k * BAND_WIDTH, k * BAND_WIDTH, size, size)));
        return root && timesAdjoint(root, root, blockAt(factor.table, k));
      }),
    );
  const products = factorProbed(a, seed, 2 * BAND_WIDTH, 'A diagonal block', invertBlocks);
  const operator = hermitianOperator(a.rows, (x, y) =>
    deinterleave(y, applyFactor(factor, false, interleave(x), blank(x.cols, x.rows))),
  );
  return { operator, products, bytes: factor.bytes };
}

/**
 * Inverts the diagonal blocks of K̇*K̇ in tree order, BAND_WIDTH wide and read from products with it. It is
 * positive definite, and helps where only near neighbours are coupled. Columns share probes, so the blocks
 * are estimates. If one is not positive definite the probes are spread farther, and when that too fails,
 * preparing it throws BreakdownError.
 */
export const blockJacobi: Preconditioner = {
  title: 'block Jacobi',
  description: 'Diagonal blocks of K̇*K̇, 32 wide.',
  colour: { light: '#008060', dark: '#45c49a' },
  marker: 'diamond',
  iteration: 'cg',
  whyUnfit: ({ extent, definition, isDamped }) =>
    !isDamped &&
    definition.singular === true &&
    extent.filling === 1 &&
    'This K is singular, and so are its diagonal blocks.',
  cost: probedCost,
};

definePreparation(blockJacobi, (arena, inputs) =>
  inTreeOrder(inputs, (normal) => invertDiagonalBlocks(arena, normal, inputs.spec.seed)),
);
