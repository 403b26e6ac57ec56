import { type ReactNode, useState } from 'react';
import { VERTEX_SEPARATOR } from '../../../src/core/kernels/named-curves';
import type { SeismicRequest, VelocityPanel } from '../../../src/core/seismic/panel';
import { panelAsNpy, panelAsNpz } from '../../../src/core/seismic/panel-files';
import {
  reflectionsIn,
  SEISMIC_DEFAULTS,
  SEISMIC_FIELDS,
  type SeismicSettings,
  shapeOf,
} from '../../../src/core/seismic/settings';
import { formatSeconds } from '../../../src/core/units';
import { useDroppedFile } from '../../controls/FileButton';
import { download } from '../../plots/parts/download';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { copyText } from '../../shell/ExportMenu';
import { Fact } from '../../shell/Fact';
import { JobBar, JobNotices } from '../../shell/JobBar';
import { Notice } from '../../shell/Notices';
import { PageIntro } from '../../shell/PageIntro';
import { ToolLayout } from '../../shell/ToolLayout';
import { openFile } from '../../state/opening';
import { ownPairs, useExports, useOwnSettings } from '../../state/own-settings';
import { commandLine, COPY_COMMAND_LABEL } from '../../state/snippets';
import { useDraftedJob } from '../../state/useDraftedJob';
import { scientific } from '../../text/numbers';
import { SeismicControls } from './SeismicControls';
import { SeismicFigures } from './SeismicFigures';

const GUESSED_SPACINGS = { dt: 0.004, dx: 0.025 };
const SPACING_NAMES = { dt: 'between samples', dx: 'between traces' };
/** A longer scan, in sums, waits to be asked for. */
const MAX_UNASKED_SCAN = 2e9;
const DRAFT = { size: 400, tol: 0.2 };

function draftOf({ seismic }: SeismicRequest): SeismicRequest {
  const size = seismic.gather ? undefined : Math.min(DRAFT.size, seismic.size ?? Infinity);
  return { seismic: { ...seismic, size, tol: DRAFT.tol } };
}

function scanLength({
  gather,
  transpose,
  size = SEISMIC_DEFAULTS.size,
  slownesses,
}: SeismicSettings): number {
  const { times, traces } = gather ? shapeOf(gather, transpose) : { times: size, traces: size };
  return times * traces * (slownesses ?? traces);
}

function commandOf({ transpose, ...others }: SeismicSettings): string {
  const command = commandLine(['seismic'], ownPairs(SEISMIC_FIELDS, others));
  return transpose ? `${command} --${SEISMIC_FIELDS.transpose.flag}` : command;
}

/** Names only the spacings that have not been set. */
function GuessNotice({ given, onAccept }: { given: SeismicSettings; onAccept: () => void }): ReactNode {
  const guesses = (['dt', 'dx'] as const)
    .filter((name) => given.gather && given[name] === undefined)
    .map((name) => `${GUESSED_SPACINGS[name]} ${SPACING_NAMES[name]}`);
  if (guesses.length === 0) return undefined;
  const isOne = guesses.length === 1;
  return (
    <Notice
      tone="warning"
      action={
        <button type="button" className="button" onClick={onAccept}>
          {isOne ? 'It is right' : 'They are right'}
        </button>
      }
    >
      An array does not hold its spacings, so {guesses.join(' and ')} {isOne ? 'is a guess' : 'are guesses'}.
      Set yours, or the velocities will be wrong.
    </Notice>
  );
}

function Headline({ found, onScan }: { found?: VelocityPanel; onScan: () => void }): ReactNode {
  const { scan, seconds = NaN } = found ?? {};
  const gain = scan && scan.seconds / seconds;
  const isScanned = found?.method === 'scan';
  return (
    <>
      <dl className="headline">
        <Fact name={isScanned ? 'Fine scan' : 'Butterfly'} value={found && formatSeconds(seconds)}>
          {isScanned ? 'in place of a butterfly' : `${found?.boxes} boxes a side, order ${found?.order}`}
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
        {isScanned &&
          'A butterfly would be slow on this gather, or miss the tolerance, so the panel comes from a scan of more finely sampled traces. '}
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
  const [listed, setListed] = useState<{ gather?: string; peaks: VelocityPanel['peaks'] }>();
  if (final && final.peaks !== listed?.peaks) setListed({ gather, peaks: final.peaks });
  useDroppedFile(openGather);
  useExports([
    {
      label: 'Panel with its axes (.npz)',
      disabled: !final,
      act: () => final && download('panel.npz', new Blob([panelAsNpz(final) as BlobPart])),
    },
    {
      label: 'Panel (.npy)',
      disabled: !final,
      act: () => final && download('panel.npy', new Blob([panelAsNpy(final) as BlobPart])),
    },
    {
      label: COPY_COMMAND_LABEL,
      act: () => copyText(commandOf(values)),
    },
  ]);
  return (
    <ToolLayout controls={<SeismicControls {...{ values, found, change }} />} state={job.state}>
      <JobBar job={job} />
      <PageIntro title="Read the ground’s velocities from its echoes">
        A butterfly sums a seismic record along every hyperbola at once, and each echo comes to a focus.
      </PageIntro>
      <JobNotices job={job} problems={problems} warnings={final?.warnings} />
      <GuessNotice given={given} onAccept={() => change(values)} />
      <WhenVisible className="pair">
        <SeismicFigures
          found={found}
          stale={job.state === 'failed' && found !== undefined}
          peaks={listed?.gather === gather ? listed?.peaks : undefined}
          isFinal={final !== undefined}
          reflections={gather ? undefined : reflectionsIn(events)}
          onReflections={(reflections) => change({ events: reflections.join(VERTEX_SEPARATOR) || 'none' })}
        />
      </WhenVisible>
      <Headline found={final} onScan={() => setScanned(given)} />
    </ToolLayout>
  );
}
