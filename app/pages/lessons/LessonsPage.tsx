import { useEffect, useLayoutEffect, type ReactNode } from 'react';
import lessons from 'virtual:lessons';
import { Notice } from '../../shell/Notices';
import { LinkNotice } from '../../shell/RunNotices';
import { isExcerpt } from '../../state/embedding';
import { useSettings, useView } from '../../state/experiment-store';
import { prepareWorkers } from '../../state/workers';
import { GLOSSARY, type Definition } from '../../text/glossary';
import { Tex } from '../../text/Tex';
import { useBusySteps } from './step-state';
import { lessonIndex } from './contents';
import { Excerpt, Lesson, lessonAddress } from './Lesson';
import { useStatus } from './progress';
import { Resume } from './Resume';
import { Thumbnail } from './Thumbnail';
import { LECTURE, usePresentation } from './usePresentation';
import { WORKED_FIGURES } from './worked/registry';

function Status({ lesson }: { lesson: string }): ReactNode {
  const status = useStatus(lesson);
  return (
    status && (
      <span className="status" data-status={status}>
        {status}
      </span>
    )
  );
}

function Course(): ReactNode {
  return (
    <article className="lesson course">
      <h2 className="lesson-title">A short course on butterflies</h2>
      <p>
        The FFT is one case of a far wider idea. If you know linear algebra and have seen the FFT, these
        lessons take you the rest of the way, in five to ten minutes each. Every figure is computed in your
        browser as you read.
      </p>
      <ol>
        {lessons.map(({ id, title, query }) => (
          <li key={id}>
            <Thumbnail lesson={id} />
            <a href={lessonAddress(id)}>{title}</a>
            <p>
              {query} <Status lesson={id} />
            </p>
          </li>
        ))}
      </ol>
      <p>
        Underlined words explain themselves, and the <a href={lessonAddress('glossary')}>glossary</a> has them
        all. To teach with them, there is <a href={lessonAddress(LECTURE)}>a 50-minute lecture</a> in slides.
      </p>
    </article>
  );
}

function Glossary(): ReactNode {
  return (
    <article className="lesson course">
      <h2 className="lesson-title">Glossary</h2>
      <dl>
        {Object.values<Definition>(GLOSSARY)
          .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
          .map(({ name, tex, meaning }) => (
            <div key={name}>
              <dt>
                {name}
                {tex && tex !== name && (
                  <>
                    , <Tex>{tex}</Tex>
                  </>
                )}
              </dt>
              <dd>{meaning}</dd>
            </div>
          ))}
      </dl>
    </article>
  );
}

function useRunState(isUnknown: boolean): string {
  const isBadLink = useSettings(({ problems }) => problems.length > 0);
  const isBusy = useBusySteps((busy) => busy > 0);
  return isBadLink || isUnknown ? 'failed' : isBusy ? 'running' : 'done';
}

function ExcerptPage(): ReactNode {
  const index = lessonIndex(useView('lesson'));
  return (
    <main className="lessons" data-run-state={useRunState(index < 0)}>
      <LinkNotice />
      {index >= 0 && <Excerpt index={index} />}
    </main>
  );
}

function CoursePage(): ReactNode {
  const lesson = useView('lesson');
  const [index, presentation] = usePresentation();
  const figure = useView('figure') ?? '';
  const Embedded = Object.hasOwn(WORKED_FIGURES, figure) ? WORKED_FIGURES[figure] : undefined;
  const isUnknown = index < 0 && lesson !== undefined && lesson !== 'glossary';
  // Someone who is choosing a lesson is about to need the workers.
  useEffect(
    () =>
      (lesson === undefined && !Embedded) || lesson === LECTURE
        ? prepareWorkers(['run', 'train'])
        : undefined,
    [lesson, Embedded],
  );
  // As the last one goes, so that the next can open at its bookmark.
  useLayoutEffect(() => () => scrollTo(0, 0), [lesson]);

  return (
    <main className="lessons" data-run-state={useRunState(isUnknown)}>
      <LinkNotice />
      {isUnknown && (
        <Notice tone="error">There is no lesson “{lesson}”. Here are those that there are.</Notice>
      )}
      {Embedded ? (
        <Embedded />
      ) : index >= 0 ? (
        <Lesson key={index} index={index} presentation={presentation} />
      ) : lesson === 'glossary' ? (
        <Glossary />
      ) : (
        <Course />
      )}
      {!presentation && <Resume />}
    </main>
  );
}

export function LessonsPage(): ReactNode {
  return useSettings(isExcerpt) ? <ExcerptPage /> : <CoursePage />;
}
