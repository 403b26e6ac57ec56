import type { ReactNode } from 'react';

const idOf = (title: string): string => title.toLowerCase().replace(/\W+/g, '-');

export function Chapter({
  title,
  lead,
  children,
}: {
  title: string;
  lead?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="chapter" id={idOf(title)} tabIndex={-1}>
      <h2>{title}</h2>
      {lead && <p>{lead}</p>}
      {children}
    </section>
  );
}

/** Buttons rather than links, as the address's fragment holds the settings. */
export function Contents({ titles }: { titles: readonly string[] }): ReactNode {
  const goTo = (title: string): void => {
    const chapter = document.getElementById(idOf(title));
    chapter?.scrollIntoView();
    chapter?.focus({ preventScroll: true });
  };
  return (
    <nav className="contents" aria-label="On this page">
      {titles.map((title) => (
        <button key={title} type="button" className="link-button" onClick={() => goTo(title)}>
          {title}
        </button>
      ))}
    </nav>
  );
}
