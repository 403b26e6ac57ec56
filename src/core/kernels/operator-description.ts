// What settings know of an operator that is the user's own code. Nothing that is read from a link or a file can make one.

export interface OperatorDescription {
  /** Under which each thread holds the code. */
  readonly key: string;
  /** As messages call it. */
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
  readonly access: 'entries' | 'products';
  /** Its code takes only real vectors. */
  readonly isReal?: boolean;
}
