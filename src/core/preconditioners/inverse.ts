import { extentOf } from '../butterfly/shapes';
import { ComputationError } from '../errors';
import { invertNormal } from '../inverse/invert';
import { kernelFor } from '../kernels/catalogue';
import {
  type CostInputs,
  definePreparation,
  type Preconditioner,
  type PreconditionerCost,
} from './preconditioner';
import { shorterSideOf } from './shorter-side';

function cost({ extent: { cols, filling }, definition, tolerance, apply }: CostInputs): PreconditionerCost {
  const digits = -Math.log10(tolerance);
  if (filling === 1)
    return { working: cols * (definition.singular ? 2.4 : 1) * (350 + 45 * digits), probing: 700 * apply };
  return {
    working: cols * (600 + 130 * digits ** 2),
    probing: 2 * (1000 + 330 * digits) * apply,
    algebra: cols * 1e5 * digits ** 2,
  };
}

/**
 * Ġ ≈ (K̇*K̇)⁻¹ by `invertNormal`, Inverse Algorithm 1, or the same for K̇K̇* if K is wide. It is built to
 * `inverseTol`, or else `tol`, or else the error of K̇, and that error limits it in any case. A tighter
 * tolerance, a shift or a rank cut short is reported in `note`. Preparing it throws ComputationError if the
 * points fill three dimensions, and whatever `invertNormal` throws.
 */
export const approximateInverse: Preconditioner = {
  title: 'Ġ',
  description: 'The approximate inverse of K̇*K̇, by peeling and skeletonization.',
  colour: { light: '#3a50cf', dark: '#8fa0ff' },
  marker: 'circle',
  iteration: 'cg',
  cost,
};

definePreparation(approximateInverse, (arena, inputs) => {
  const { spec, error: noise, tol, inverseTol, skeletonization, observer } = inputs;
  const { filling } = extentOf(kernelFor(spec));
  if (filling > 2) throw new ComputationError('Ġ is built in one and two dimensions only.');
  const notes: string[] = [];
  const onWarning = (message: string): void => {
    notes.push(message);
    observer.onWarning(message);
  };
  observer.onProbing(0, 0);
  if (inverseTol && inverseTol < noise / 2)
    onWarning(
      `inverse-tol ${inverseTol.toExponential()} is below the error of K̇, ${noise.toExponential(1)}, which limits Ġ. Lower tol too.`,
    );
  const { tall, tree, points } = shorterSideOf(inputs);
  const { operator, bytes, products, tolerance, shift } = invertNormal(
    arena,
    tall,
    { tree, plane: filling === 2 ? points : undefined },
    {
      tolerance: inverseTol ?? tol ?? Math.min(0.1, noise),
      noise,
      seed: spec.seed,
      scaled: skeletonization === 'cholesky',
    },
    { ...observer, onWarning },
  );
  return {
    operator,
    bytes,
    products,
    note: notes.join(' ') || undefined,
    inverse: { tol: tolerance, shift },
  };
});
