import type { MDXComponents } from 'mdx/types';
import { memo, useRef, type CSSProperties, type ReactNode } from 'react';
import lessons from 'virtual:lessons';
import { Button } from '../../controls/Button';
import { useExperimentStore } from '../../state/experiment-store';
import { linkTo } from '../../state/route';
import { Term } from '../../text/Term';
import { Typeset } from '../../text/Tex';
import { CONTENTS } from './contents';
import { Knob, Switch } from './knobs';
import { Lit } from './lighting';
import { type Presentation, PresentationContext, PrintingContext } from './modes';
import { Plot } from './Plot';
import { Predict } from './Predict';
import { Presenter } from './Presenter';
import { Stages } from './Stages';
import { Slide, Step } from './Step';
import { usePrinting } from './usePrinting';
import { Value } from './Value';

/** All that a lesson can use. docs/teaching.md describes them. */
const COMPONENTS: MDXComponents = {
  Step,
  Slide,
  Stages,
  Plot,
  Knob,
  Switch,
  Value,
  Predict,
  Term,
  Lit,
  Typeset,
  // The presenter counts the steps, so it has to arrive with them.
  wrapper: ({ children }: { children: ReactNode }) => (
    <>
      {children}
      <Presenter />
    </>
  ),
  h1: ({ children }: { children?: ReactNode }) => <h2 className="lesson-title">{children}</h2>,
};

export function lessonAddress(lesson?: string): string {
  return linkTo('lessons', [], { lesson });
}

const Text = memo(function Text({ index }: { index: number }): ReactNode {
  const Component = CONTENTS[index];
  return <Component components={COMPONENTS} />;
});

export function Lesson({ index, presentation }: { index: number; presentation?: Presentation }): ReactNode {
  const { changeView } = useExperimentStore();
  const article = useRef<HTMLElement>(null);
  const [printing, startPrinting] = usePrinting(article);
  const before = index > 0 ? lessons[index - 1] : undefined;
  const after = lessons.at(index + 1);

  return (
    <article
      ref={article}
      className={presentation ? 'lesson presenting' : 'lesson'}
      style={{ '--magnification': presentation?.magnification } as CSSProperties}
    >
      <div className="lesson-bar">
        <a href={lessonAddress()}>
          Lesson {index + 1} of {lessons.length}
        </a>
        <Button look="quiet" onClick={() => changeView({ slide: 1 })}>
          Present
        </Button>
        <Button look="quiet" onClick={() => startPrinting('questions')}>
          {printing === 'questions' ? 'Computing…' : 'Print'}
        </Button>
        <Button look="quiet" onClick={() => startPrinting('answers')}>
          {printing === 'answers' ? 'Computing…' : 'Print with answers'}
        </Button>
      </div>

      <PrintingContext value={printing}>
        <PresentationContext value={presentation}>
          <Text index={index} />
        </PresentationContext>
      </PrintingContext>

      <nav className="lesson-ends" aria-label="Other lessons">
        {before && (
          <a href={lessonAddress(before.id)}>
            <small>Before</small>
            {before.title}
          </a>
        )}
        {after && (
          <a href={lessonAddress(after.id)} rel="next">
            <small>Next</small>
            {after.title}
          </a>
        )}
      </nav>
    </article>
  );
}
