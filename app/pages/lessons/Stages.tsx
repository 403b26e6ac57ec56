import { Children, type ReactNode } from 'react';
import { useExperimentStore, useView } from '../../state/experiment-store';

/** The words for the steps of a figure, a paragraph each. The one that the figure shows stands out. */
export function Stages({ children }: { children: ReactNode }): ReactNode {
  const { changeView } = useExperimentStore();
  const paragraphs = Children.toArray(children).filter((child) => typeof child !== 'string');
  const stage = Math.min(useView('stage') ?? 0, paragraphs.length - 1);
  return (
    <ol className="stages">
      {paragraphs.map((paragraph, k) => (
        <li key={k} aria-current={k === stage ? 'step' : undefined} onClick={() => changeView({ stage: k })}>
          <button type="button" aria-label={`Show step ${k + 1}`}>
            {k + 1}
          </button>
          {paragraph}
        </li>
      ))}
    </ol>
  );
}
