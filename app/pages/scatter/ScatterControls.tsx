import type { ReactNode } from 'react';
import { describeFile, isReference } from '../../../src/core/kernels/files';
import {
  CURVE_SEPARATOR,
  NAMED_CURVES,
  type Trace,
  USUAL_CURVE,
  verticesIn,
} from '../../../src/core/kernels/named-curves';
import { BLANK, FIRST_PPW, SETTLED } from '../../../src/core/scattering/settings';
import { LEAST_PIXELS, RESOLUTIONS, USUAL_VIEW, usualWavelength } from '../../../src/core/scattering/view';
import { formatShare } from '../../../src/core/scattering/words';
import { tool } from '../../../src/core/tools/scatter/tool';
import { Button } from '../../controls/Button';
import { Segmented } from '../../controls/Choice';
import { FileButton } from '../../controls/FileButton';
import { FileChip } from '../../controls/FileChip';
import { Section } from '../../controls/Section';
import { controlsOf } from '../../controls/setting-controls';
import { linearScale, powerScale } from '../../controls/Slider';
import { polyline } from '../../plots/parts/geometry';
import type { Scattering } from './useScattering';
import './scatter.css';

const Setting = controlsOf(tool);
const ICON_POINTS = 48;

function ShapeIcon({ traces }: { traces: readonly Trace[] }): ReactNode {
  const pathOf = (trace: Trace): string =>
    polyline(Array.from({ length: ICON_POINTS + 1 }, (_, k) => trace(k / ICON_POINTS)));
  return (
    <svg viewBox="-2.3 -2.3 4.6 4.6" aria-hidden="true">
      <path d={traces.map(pathOf).join('')} transform="scale(1,-1)" />
    </svg>
  );
}

interface ScatterControlsProps {
  readonly scattering: Scattering;
  readonly isDrawing: boolean;
  readonly setIsDrawing: (isDrawing: boolean) => void;
  readonly onFile: (file: File) => void;
}

export function ScatterControls({
  scattering: { settings, change, found },
  isDrawing,
  setIsDrawing,
  onFile,
}: ScatterControlsProps): ReactNode {
  const { curve, ppw, source } = settings;
  const view = found?.view ?? USUAL_VIEW;
  const parts = curve.split(CURVE_SEPARATOR);
  const file = parts.find(isReference);
  const hasStroke = verticesIn(parts[parts.length - 1]) !== undefined;
  const fileUnits = file && { wavelength: undefined, source: undefined };
  const choose = (shape: string): void => {
    change({ curve: shape, ...fileUnits });
    setIsDrawing(shape === BLANK);
  };
  const [shortest, longest] = [(1.06 * LEAST_PIXELS) / RESOLUTIONS[1], 1 / 3].map((share) =>
    Math.log10(share * view.width),
  );
  return (
    <>
      <Section title="Obstacle">
        <div className="shapes" role="group" aria-label="Shapes">
          {Object.entries(NAMED_CURVES).map(([name, traces]) => (
            <button key={name} type="button" aria-pressed={parts[0] === name} onClick={() => choose(name)}>
              <ShapeIcon traces={traces} />
              {name}
            </button>
          ))}
        </div>
        <div className="button-row">
          <Button onClick={() => choose(BLANK)}>Draw your own</Button>
          <FileButton onFile={onFile}>Open…</FileButton>
        </div>
        {file && (
          <FileChip removal="Back to the semicircle" onRemove={() => choose(USUAL_CURVE)}>
            {describeFile(file).name}
          </FileChip>
        )}
        <Segmented
          label="What a drag does"
          value={isDrawing ? 'draw' : 'aim'}
          options={{ aim: 'Drag aims', draw: 'Drag draws' }}
          onChange={(tool) => setIsDrawing(tool === 'draw')}
        />
        {hasStroke && (
          <Button
            look="link"
            onClick={() => change({ curve: parts.slice(0, -1).join(CURVE_SEPARATOR) || BLANK })}
          >
            Undo the last stroke
          </Button>
        )}
      </Section>
      <Section title="Wave">
        <Segmented
          label="Incoming wave"
          value={source ? 'source' : 'plane'}
          options={{ plane: 'Plane wave', source: 'Point source' }}
          onChange={(kind) => {
            change({
              source:
                kind === 'source' ? [view.left + view.width / 4, view.bottom + view.height / 2] : undefined,
            });
            setIsDrawing(false);
          }}
        />
        <Setting.Slider
          field="wavelength"
          usual={found?.wavelength ?? usualWavelength(view)}
          label="Wavelength"
          scale={powerScale(10, shortest, longest, 0.02)}
        />
        {!source && (
          <Setting.Slider field="angle" label="Direction, in degrees" scale={linearScale(-180, 180)} />
        )}
      </Section>
      <Section title="Segments">
        <Segmented
          label="Number of segments"
          value={ppw === undefined ? 'refined' : 'fixed'}
          options={{ refined: 'As needed', fixed: 'Fixed' }}
          onChange={(kind) => change({ ppw: kind === 'fixed' ? FIRST_PPW : undefined })}
        />
        {ppw === undefined ? (
          <p className="hint">They are split until the far field is settled to {formatShare(SETTLED)}.</p>
        ) : (
          <Setting.Slider field="ppw" label="Unknowns a wavelength" scale={linearScale(6, 40)} />
        )}
      </Section>
    </>
  );
}
