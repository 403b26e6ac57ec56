import type { ReactNode } from 'react';
import { Thumbnail } from '../../controls/Thumbnail';
import { PageIntro } from '../../shell/PageIntro';
import { LinkNotice } from '../../shell/RunNotices';
import { experimentIn } from '../../state/experiment-store';
import { parseRoute } from '../../state/route';
import { type Example, EXAMPLES } from './registry';
import { isWaveKind, WaveThumbnail } from './WaveThumbnail';
import './examples.css';

function Card({ title, line, link, thumbnail, pictured = link }: Example): ReactNode {
  const route = parseRoute(`#/${pictured}`);
  return (
    <li>
      <a href={`#/${link}`}>
        {isWaveKind(thumbnail) ? (
          <WaveThumbnail kind={thumbnail} />
        ) : (
          <Thumbnail experiment={experimentIn(route)} kind={thumbnail} side={64} />
        )}
        <h3>{title}</h3>
        <p>{line}</p>
      </a>
    </li>
  );
}

export function ExamplesPage(): ReactNode {
  return (
    <main className="examples" data-run-state="idle">
      <PageIntro title="What butterflies are good for">
        Each example opens a page with its settings in place, and every picture here was computed in this tab.
      </PageIntro>
      <LinkNotice />
      <ul>
        {EXAMPLES.map((example) => (
          <Card key={example.link} {...example} />
        ))}
      </ul>
    </main>
  );
}
