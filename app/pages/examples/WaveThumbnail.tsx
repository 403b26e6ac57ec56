import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { maxOf } from '../../../src/core/numbers';
import { tool as scatter } from '../../../src/core/tools/scatter/tool';
import { tool as seismic } from '../../../src/core/tools/seismic/tool';
import { tool as spectrum } from '../../../src/core/tools/spectrum/tool';
import type { AnyFinding, Tool } from '../../../src/core/tools/tool';
import { OpenTool } from '../../../src/workers/open-tool';
import { polyline } from '../../plots/parts/geometry';
import { shadesOfSection } from '../../plots/parts/section-shades';
import { ShadedImage } from '../../plots/parts/ShadedImage';
import { WaveImage } from '../../plots/parts/WaveImage';
import { engine } from '../../state/workers';

const RECT = { x: 0, y: 0, width: 384, height: 256 };

/** Of a draft with these settings, on one thread. */
function useDraft<T extends AnyFinding>(tool: Tool<T>, query: string): T['report']['found'] {
  const [report, setReport] = useState(tool.initial);
  useEffect(() => {
    const open = new OpenTool(engine, tool);
    const { settings } = tool.read(new URLSearchParams(`${query}&threads=1`));
    void open
      .run(tool.draft?.(settings, settings) ?? settings)
      .then((run) => run.state === 'done' && setReport(run.report));
    return () => open.close();
  }, [tool, query]);
  return report.found;
}

function Field(): ReactNode {
  const field = useDraft(scatter, 'curve=dish&wavelength=0.3&angle=15&show=total')?.field;
  return field && <WaveImage {...RECT} field={field} limit={2} isAmplitude={false} isMoving={false} />;
}

function Gather(): ReactNode {
  const found = useDraft(seismic, 'size=250');
  const picture = useMemo(() => found && shadesOfSection(found.gather), [found]);
  return picture && <ShadedImage {...RECT} picture={picture} />;
}

/** The share of the height that stays clear above and below a curve. */
const MARGIN = 0.12;

function Spectrum(): ReactNode {
  const amplitudes = useDraft(spectrum, '')?.rows.amplitudes;
  if (!amplitudes) return undefined;
  const top = maxOf(amplitudes);
  const curve = polyline(
    Array.from(amplitudes, (amplitude, k) => [
      (RECT.width * k) / (amplitudes.length - 1),
      RECT.height * (1 - MARGIN - ((1 - 2 * MARGIN) * amplitude) / top),
    ]),
  );
  return (
    <path
      d={curve}
      fill="none"
      stroke="var(--accent)"
      strokeWidth={2.5}
      strokeLinejoin="round"
      data-part="spectrum"
    />
  );
}

const PICTURES = { field: Field, gather: Gather, spectrum: Spectrum };
export type WaveKind = keyof typeof PICTURES;

export function isWaveKind(kind: string): kind is WaveKind {
  return kind in PICTURES;
}

/** It fills its box, cropped if that has another shape. */
export function WaveThumbnail({ kind }: { kind: WaveKind }): ReactNode {
  const Picture = PICTURES[kind];
  return (
    <svg viewBox={`0 0 ${RECT.width} ${RECT.height}`} preserveAspectRatio="xMidYMid slice" aria-hidden="true">
      <Picture />
    </svg>
  );
}
