// Whatever went wrong, or waits for the user, in a tool's present run.
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { referencesIn } from '../../src/core/kernels/files';
import type { ToolTypes } from '../../src/core/tools/tool';
import { Button } from '../controls/Button';
import { FileButton } from '../controls/FileButton';
import { useExperimentStore, useRunRoute, useSettings } from '../state/experiment-store';
import { heldFile } from '../state/files';
import { readingOf, type ToolUse } from '../state/tool-use';
import { useOpenTool, useToolRuns } from '../state/useTool';
import { Notice } from './Notices';
import { roughly } from './run-status';
import { openOnPage } from './shown-tool';

function MistakeNotice({
  problems,
  onAccept,
}: {
  problems: readonly string[];
  onAccept: () => void;
}): ReactNode {
  return (
    problems.length > 0 && (
      <Notice tone="error" action={<Button onClick={onAccept}>Run with the rest</Button>}>
        This link has a mistake. {problems.join(' ')}
      </Notice>
    )
  );
}

/** For a page that runs no tool. */
export function LinkNotice(): ReactNode {
  const { settings } = useExperimentStore();
  return (
    <MistakeNotice
      problems={useSettings((route) => route.problems)}
      onAccept={() => settings.setState({ problems: [] })}
    />
  );
}

/** Once the notices have scrolled away, the first stays at the top of the window, and leads back to them. */
function Reminder({ messages }: { messages: readonly string[] }): ReactNode {
  const marker = useRef<HTMLDivElement>(null);
  const [isAbove, setIsAbove] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => setIsAbove(!entries[entries.length - 1].isIntersecting),
      {
        rootMargin: '-90px 0px 100000px',
      },
    );
    if (marker.current) observer.observe(marker.current);
    return () => observer.disconnect();
  }, []);
  return (
    <>
      <div ref={marker} />
      <div className="reminder">
        {isAbove && (
          <button type="button" className="notice warning" onClick={() => scrollTo(0, 0)}>
            {messages.length > 1 && `${messages.length} warnings. `}
            {messages[0]}
          </button>
        )}
      </div>
    </>
  );
}

interface RunNoticesProps<T extends ToolTypes> {
  readonly use: ToolUse<T>;
  readonly warnings?: readonly string[];
  /** Other notices, and the messages among them that the reminder is to count. */
  readonly children?: ReactNode;
  readonly troubles?: readonly string[];
  /** It is a chapter's tool, whose button stands right there. */
  readonly isAside?: boolean;
}

export function RunNotices<T extends ToolTypes>({
  use,
  warnings = [],
  children,
  troubles = [],
  isAside,
}: RunNoticesProps<T>): ReactNode {
  const store = useExperimentStore();
  const route = useRunRoute();
  const open = useOpenTool(use);
  const run = useToolRuns(use, ({ current }) => current);
  const start = (): void => store.runNow(use);
  const problems = [...(isAside ? [] : route.problems), ...readingOf(use.tool, route).problems];
  if (problems.length > 0) return <MistakeNotice problems={problems} onAccept={start} />;
  if (!run) return undefined;
  if (run.state === 'waiting') {
    const message = `This run takes about ${roughly(open.expectedSeconds(run.settings, true) ?? 0)}, so it waits for you.`;
    return (
      !isAside && (
        <>
          <Notice tone="info" action={<Button onClick={start}>Start this run</Button>}>
            {message}
          </Notice>
          <Reminder messages={[message]} />
        </>
      )
    );
  }
  const isFileMissing =
    run.state === 'refused' && !isAside && referencesIn(run.settings).some((file) => !heldFile(file));
  const messages = [run.message ?? [], troubles, warnings].flat();
  return (
    <>
      {run.state === 'crashed' ? (
        <Notice tone="error" action={<Button onClick={start}>Try again</Button>}>
          A worker crashed: {run.message}. The next run gets new workers; your settings and earlier results
          are kept.
        </Notice>
      ) : (
        run.message && (
          <Notice tone="error" action={isFileMissing && <FileButton onFile={openOnPage}>Load it</FileButton>}>
            {run.message}
          </Notice>
        )
      )}
      {children}
      {warnings.map((message) => (
        <Notice key={message} tone="warning">
          {message}
        </Notice>
      ))}
      {messages.length > 0 && !isAside && <Reminder messages={messages} />}
    </>
  );
}
