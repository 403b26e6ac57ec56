import type { MDXComponents } from 'mdx/types';
import { memo, type CSSProperties, type ReactNode } from 'react';
import lessons from 'virtual:lessons';
import { Button } from '../../controls/Button';
import { useExperimentStore, useSettings } from '../../state/experiment-store';
import { formatRoute, linkTo } from '../../state/route';
import { Term } from '../../text/Term';
import { Typeset } from '../../text/Tex';
import { CONTENTS } from './contents';
import { Knob, Switch } from './knobs';
import { Lit } from './lighting';
import {
  ExcerptContext,
  LessonContext,
  PreparingContext,
  type Presentation,
  PresentationContext,
  PrintingContext,
} from './modes';
import { Plot } from './Plot';
import { Predict } from './Predict';
import { Presenter } from './Presenter';
import { keepBookmark } from './progress';
import { Stages } from './Stages';
import { Slide, Step } from './Step';
import { usePreparing, usePrinting } from './usePrinting';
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
  h1: ({ children }: { children?: ReactNode }) => <h2 className="lesson-title">{children}</h2>,
};

const WITH_PRESENTER: MDXComponents = {
  ...COMPONENTS,
  // The presenter counts the steps, so it has to arrive with them.
  wrapper: ({ children }: { children: ReactNode }) => (
    <>
      {children}
      <Presenter />
    </>
  ),
};

export function lessonAddress(lesson?: string): string {
  return linkTo('lessons', [], { lesson });
}

const Text = memo(function Text({
  index,
  components,
}: {
  index: number;
  components: MDXComponents;
}): ReactNode {
  const Component = CONTENTS[index];
  return (
    <LessonContext value={Component.id}>
      <Component components={components} />
    </LessonContext>
  );
});

/** The figures of the one step that the address embeds, with the lesson's sliders, title and caption. */
export function Excerpt({ index }: { index: number }): ReactNode {
  const route = useSettings((present) => present);
  return (
    <article className="lesson excerpt">
      <ExcerptContext key={formatRoute(route)} value={route}>
        <Text index={index} components={COMPONENTS} />
      </ExcerptContext>
    </article>
  );
}

export function Lesson({ index, presentation }: { index: number; presentation?: Presentation }): ReactNode {
  const { changeView } = useExperimentStore();
  const [printing, startPrinting] = usePrinting();
  const preparing = usePreparing(!presentation);
  const before = index > 0 ? lessons[index - 1] : undefined;
  const after = lessons.at(index + 1);

  return (
    <article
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
          <PreparingContext value={preparing}>
            <Text index={index} components={WITH_PRESENTER} />
          </PreparingContext>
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
          <a
            href={lessonAddress(after.id)}
            rel="next"
            onClick={() => keepBookmark(lessons[index].id, undefined)}
          >
            <small>Next</small>
            {after.title}
          </a>
        )}
      </nav>
    </article>
  );
}
