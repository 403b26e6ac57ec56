import { definePreparation, type Preconditioner } from './preconditioner';

export const plainCg: Preconditioner = {
  title: 'plain CG',
  description: 'Conjugate gradients on K̇*K̇, with no preconditioner.',
  formerName: 'adjoint',
  colour: { light: '#c2413b', dark: '#f2837b' },
  marker: 'square',
  dash: '5 3',
  iteration: 'cg',
  cost: () => ({}),
};

definePreparation(plainCg, () => ({ bytes: 0, products: 0 }));
