import type { ReactNode } from 'react';
import { TABLES } from '../../../src/core/studies/tables';
import { Segmented } from '../../controls/Choice';

/** A table's title starts with its paper's short name. */
const PAPERS = {
  BF: 'Butterfly factorization',
  IBF: 'Interpolative factorization',
  Inverse: 'Approximate inversion',
  CDY: 'The butterfly algorithm',
  Learned: 'Learning fast transforms',
};

/** These results of the Learned paper need a trained model, and so stand on the Train page. */
const ON_TRAIN_PAGE = [
  {
    title: 'Learned Table 1',
    line: 'A butterfly as a hidden layer, against LDR-TD and other structures.',
    settings: 'chapter=a-butterfly-as-a-network-layer',
  },
  {
    title: 'Learned Table 2',
    line: 'A butterfly before the classifier of a residual network.',
    settings: 'chapter=a-butterfly-in-a-residual-network',
  },
  {
    title: 'Learned Figure 4',
    line: 'Its speed in use and in training, against the FFT, DCT and DST.',
    settings: 'n=32&chapter=putting-it-to-work',
  },
  {
    title: 'Learned Appendix A.6',
    line: 'Polynomials from a recurrence, and where that is stable.',
    settings: 'transform=legendre&n=64&method=constructed&chapter=polynomials-from-a-recurrence',
  },
  {
    title: 'The nearest butterfly',
    line: 'A noisy DFT, beside low rank and sparse.',
    settings: 'n=256&noise=0.1&method=nearest&chapter=the-nearest-butterfly',
  },
];

export function TableList({ id, onChange }: { id: string; onChange: (id: string) => void }): ReactNode {
  return (
    <>
      {Object.entries(PAPERS).map(([paper, subject]) => (
        <section key={paper}>
          <h2>{subject}</h2>
          <Segmented
            isList
            label={subject}
            value={id}
            options={Object.entries(TABLES)
              .filter(([, { title }]) => title.startsWith(`${paper} `))
              .map(([value, { title, description }]) => ({ value, label: title, detail: description }))}
            onChange={onChange}
          />
        </section>
      ))}
      <section>
        <h2>On the Train page</h2>
        <div className="option-list">
          {ON_TRAIN_PAGE.map(({ title, line, settings }) => (
            <a key={title} href={`#/train?${settings}`}>
              <b>{title}</b>
              <span>{line}</span>
            </a>
          ))}
        </div>
      </section>
    </>
  );
}
