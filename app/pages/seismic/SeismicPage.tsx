import { type ReactNode, useState } from 'react';
import { describeFile } from '../../../src/core/kernels/files';
import { VERTEX_SEPARATOR } from '../../../src/core/kernels/named-curves';
import type { SeismicRequest, VelocityPanel } from '../../../src/core/seismic/panel';
import { panelFile } from '../../../src/core/seismic/peaks';
import {
  reflectionsIn,
  SEISMIC_DEFAULTS,
  SEISMIC_FIELDS,
  type SeismicSettings,
} from '../../../src/core/seismic/settings';
import { formatSeconds } from '../../../src/core/units';
import { useDroppedFile } from '../../controls/FileButton';
import { download } from '../../plots/parts/download';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { copyText } from '../../shell/ExportMenu';
import { Fact } from '../../shell/Fact';
import { JobBar, JobNotices } from '../../shell/JobBar';
import { PageIntro } from '../../shell/PageIntro';
import { ToolLayout } from '../../shell/ToolLayout';
import { openFile } from '../../state/opening';
import { ownPairs, useExports, useOwnSettings } from '../../state/own-settings';
import { commandLine } from '../../state/snippets';
import { useDraftedJob } from '../../state/useDraftedJob';
import { scientific } from '../../text/numbers';
import { SeismicControls } from './SeismicControls';
import { SeismicFigures } from './SeismicFigures';

const GUESSED_SPACINGS = { dt: 0.004, dx: 0.025 };
const GUESS_NOTICE =
  'An array does not hold its spacings, so 0.004 between rows and 0.025 between traces are guesses. Set yours, or the velocities will be wrong.';
/** A longer scan, in sums, waits to be asked for. */
const MAX_UNASKED_SCAN = 2e9;
const DRAFT = { size: 400, tol: 0.2 };

function draftOf({ seismic }: SeismicRequest): SeismicRequest {
  const size = seismic.gather ? undefined : Math.min(DRAFT.size, seismic.size ?? Infinity);
  return { seismic: { ...seismic, size, tol: DRAFT.tol } };
}

function scanLength({ gather, size = SEISMIC_DEFAULTS.size, slownesses }: SeismicSettings): number {
  const { rows, cols } = gather ? describeFile(gather) : { rows: size, cols: size };
  return rows * cols * (slownesses ?? cols);
}

function Headline({ found, onScan }: { found?: VelocityPanel; onScan: () => void }): ReactNode {
  const { scan, seconds = NaN } = found ?? {};
  const gain = scan && scan.seconds / seconds;
  return (
    <>
      <dl className="headline">
        <Fact name="Butterfly" value={found && formatSeconds(seconds)}>
          {found && `${found.boxes} boxes a side, order ${found.order}`}
        </Fact>
        <Fact name="Scan in time" value={scan && formatSeconds(scan.seconds)}>
          {gain && (gain > 1 ? `${scientific(gain)} times as long` : `${scientific(1 / gain)} times as fast`)}
        </Fact>
        <Fact name="Error, sampled" value={found && scientific(found.error ?? NaN)}>
          against direct sums
        </Fact>
        <Fact name="Difference" value={scan && scientific(scan.difference)}>
          from the scan
        </Fact>
      </dl>
      <p className="hint method-line">
        The scan’s time grows with the samples, the traces and the slownesses together, and the butterfly’s
        with the highest frequency. The scan draws straight lines between samples, which adds to the
        difference.{' '}
        {found && !scan && (
          <button type="button" className="link-button" onClick={onScan}>
            Run the scan
          </button>
        )}
      </p>
    </>
  );
}

const openGather = (file: File): void => openFile(file, 'gather');

export function SeismicPage(): ReactNode {
  const { values: given, problems, change } = useOwnSettings(SEISMIC_FIELDS);
  const values = { ...(given.gather && GUESSED_SPACINGS), ...given };
  const { gather, events = SEISMIC_DEFAULTS.events } = values;
  const [scanned, setScanned] = useState<typeof given>();
  const scans = scanned === given || scanLength(values) <= MAX_UNASKED_SCAN;
  const job = useDraftedJob<SeismicRequest, VelocityPanel>({ seismic: values, scans }, draftOf);
  const found = job.answered?.seismic.gather === gather ? job.reply : undefined;
  const final = job.state === 'done' ? found : undefined;
  useDroppedFile(openGather);
  useExports([
    {
      label: 'Panel (.npy)',
      disabled: !final,
      act: () => final && download('panel.npy', new Blob([panelFile(final.panel) as BlobPart])),
    },
    {
      label: 'Copy as command',
      act: () => copyText(commandLine(['seismic'], ownPairs(SEISMIC_FIELDS, values))),
    },
  ]);
  const isGuessed = gather && (given.dt === undefined || given.dx === undefined);
  return (
    <ToolLayout controls={<SeismicControls {...{ values, found, change }} />} state={job.state}>
      <JobBar job={job} />
      <PageIntro title="Read the ground’s velocities from its echoes">
        A butterfly sums a seismic record along every hyperbola at once, and each echo comes to a focus.
      </PageIntro>
      <JobNotices
        job={job}
        problems={problems}
        warnings={[...(isGuessed ? [GUESS_NOTICE] : []), ...(final?.warnings ?? [])]}
      />
      <WhenVisible className="pair">
        <SeismicFigures
          found={found}
          stale={job.state === 'failed' && found !== undefined}
          reflections={gather ? undefined : reflectionsIn(events)}
          onReflections={(reflections) => change({ events: reflections.join(VERTEX_SEPARATOR) || 'none' })}
        />
      </WhenVisible>
      <Headline found={final} onScan={() => setScanned(given)} />
    </ToolLayout>
  );
}
