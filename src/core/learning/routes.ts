// The ways to a model of a target. `TrainingRun` follows them, and all else asks this table.
interface Route {
  readonly title: string;
  readonly description: string;
  /** Adam may run, and so its settings count. */
  readonly mayDescend?: boolean;
  /** It runs from the first step, which is worth watching. */
  readonly alwaysDescends?: boolean;
  /** It takes a size of block, and asks for a near model and not an exact one. */
  readonly approximates?: boolean;
  readonly isWrittenDown?: boolean;
}

export const ROUTE_IDS = ['auto', 'adam', 'algebraic', 'nearest', 'constructed'] as const;

export const ROUTES: Record<(typeof ROUTE_IDS)[number], Route> = {
  adam: {
    title: 'Adam',
    description: 'Gradient descent on the twiddles and on a blurred permutation, from many starts.',
    mayDescend: true,
    alwaysDescends: true,
  },
  algebraic: {
    title: 'Algebraic',
    description:
      'Reads the factors off the entries, exactly or not at all. It is not told which transform it has.',
  },
  nearest: {
    title: 'Nearest',
    description:
      'Finds a permutation, and splits the matrix by small SVDs. It needs no luck, and no exact fit.',
    approximates: true,
  },
  auto: {
    title: 'Automatic',
    description:
      'Algebraic if that is exact. Otherwise Adam, from the nearest butterfly and from random starts.',
    mayDescend: true,
  },
  constructed: {
    title: 'Constructed',
    description: 'Not learned: the factors that the paper’s appendix writes down.',
    isWrittenDown: true,
  },
};
