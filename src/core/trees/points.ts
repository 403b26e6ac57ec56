/** Points in a half-open cube, which is the root box of their tree. */
export interface PointSet {
  readonly dimension: number;
  readonly count: number;
  /** `dimension` numbers a point. */
  readonly coordinates: Float64Array;
  /** The cube is [low, low + width) on every axis. */
  readonly low: number;
  readonly width: number;
  /** For a grid, its points along each axis. The last axis runs fastest. */
  readonly sides?: readonly number[];
}

export function pointsOnLine(coordinates: Float64Array, low: number, width: number): PointSet {
  return { dimension: 1, count: coordinates.length, coordinates, low, width };
}

function gridOf(
  n: number,
  dimension: number,
  along: (index: number) => number,
  low: number,
  width: number,
): PointSet {
  const count = n ** dimension;
  const coordinates = new Float64Array(dimension * count);
  for (let axis = 0; axis < dimension; axis++) {
    const stride = n ** (dimension - 1 - axis);
    for (let point = 0; point < count; point++)
      coordinates[point * dimension + axis] = along(Math.floor(point / stride) % n);
  }
  return { dimension, count, coordinates, low, width, sides: Array<number>(dimension).fill(n) };
}

/** x = i/n on each axis. */
export function spaceGrid(n: number, dimension = 1): PointSet {
  return gridOf(n, dimension, (i) => i / n, 0, 1);
}

/** ξ = j − ⌊n/2⌋ on each axis. The root is centred on 0 for odd n too, so that the kink of |ξ| lies on a box edge. */
export function frequencyGrid(n: number, dimension = 1): PointSet {
  return gridOf(n, dimension, (j) => j - Math.floor(n / 2), -n / 2, n);
}

export function coordinatesOf(
  { dimension, coordinates }: PointSet,
  indices: ArrayLike<number>,
): Float64Array {
  const picked = new Float64Array(dimension * indices.length);
  for (let k = 0; k < indices.length; k++) {
    for (let axis = 0; axis < dimension; axis++)
      picked[k * dimension + axis] = coordinates[indices[k] * dimension + axis];
  }
  return picked;
}

export function indexRange(start: number, count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let k = 0; k < count; k++) indices[k] = start + k;
  return indices;
}

/** The points' coordinates, one array for each axis. */
export function byAxis(points: Float64Array, dimension: number): Float64Array[] {
  if (dimension === 1) return [points];
  return Array.from({ length: dimension }, (_, axis) => {
    const along = new Float64Array(points.length / dimension);
    for (let k = 0; k < along.length; k++) along[k] = points[k * dimension + axis];
    return along;
  });
}
