import { Children, type PropsWithChildren, type ReactElement, type ReactNode, useEffect } from 'react';
import { Button } from '../controls/Button';
import { WhenVisible } from '../plots/parts/WhenVisible';
import { useExperimentStore, useView } from '../state/experiment-store';

const idOf = (title: string): string => title.toLowerCase().replace(/\W+/g, '-');

function goTo(title: string): void {
  const chapter = document.getElementById(idOf(title));
  chapter?.scrollIntoView();
  chapter?.focus({ preventScroll: true });
}

/** The results above a chapter arrive later and push it down, so it is held in place until the reader acts. */
function stayAt(title: string): void {
  const watcher = new ResizeObserver(() => goTo(title));
  watcher.observe(document.querySelector('main') as HTMLElement);
  for (const type of ['wheel', 'pointerdown', 'keydown', 'hashchange'])
    addEventListener(type, () => watcher.disconnect(), { once: true, capture: true });
}

interface ChapterProps {
  readonly title: string;
  readonly lead?: ReactNode;
  /** Its children are figures, one below another or two side by side, that draw only while they are in view. */
  readonly figures?: 'stack' | 'pair';
  readonly children: ReactNode;
}

export function Chapter({ title, lead, figures, children }: ChapterProps): ReactNode {
  const { changeView } = useExperimentStore();
  const isAskedFor = useView('chapter') === idOf(title);
  useEffect(() => {
    if (!isAskedFor) return;
    stayAt(title);
    // Once followed, it must not pull the reader back.
    changeView({ chapter: undefined });
  }, [isAskedFor, title, changeView]);
  return (
    <section className="chapter" id={idOf(title)} tabIndex={-1}>
      <h2>{title}</h2>
      {lead && <p>{lead}</p>}
      {figures ? (
        <WhenVisible className={figures === 'pair' ? figures : undefined}>{children}</WhenVisible>
      ) : (
        children
      )}
    </section>
  );
}

/** The chapters, under a list of them. That has buttons rather than links, as the address's fragment holds the settings. */
export function Chapters({ children }: PropsWithChildren): ReactNode {
  const titles = Children.toArray(children).map(
    (chapter) => (chapter as ReactElement<ChapterProps>).props.title,
  );
  return (
    <>
      <nav className="contents" aria-label="On this page">
        {titles.map((title) => (
          <Button key={title} look="link" onClick={() => goTo(title)}>
            {title}
          </Button>
        ))}
      </nav>
      {children}
    </>
  );
}
