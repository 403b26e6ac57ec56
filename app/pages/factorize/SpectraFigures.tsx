import type { ReactNode } from 'react';
import type { Spectrum } from '../../../src/core/experiment/events';
import { type Cloud, ComplexPlane } from '../../plots/ComplexPlane';
import { PRECONDITIONER_LOOKS } from '../../plots/looks';
import { Figure } from '../../plots/parts/Figure';
import { SpectrumStrips, type Strip } from '../../plots/SpectrumStrips';
import { useShownRun } from '../../state/shown-run';
import { Term } from '../../text/Term';

const SOURCE_NAMES = { arnoldi: 'Arnoldi', lanczos: 'Lanczos' };

function provenance(spectrum: Spectrum | undefined): string {
  if (!spectrum) return '';
  if (spectrum.source === 'dense') return `All ${spectrum.values.length} eigenvalues, computed densely.`;
  return `These are ${SOURCE_NAMES[spectrum.source]} estimates of some eigenvalues; up to N = 256 you see them all.`;
}

export function SpectraFigures(): ReactNode {
  const { run, stale } = useShownRun('spectra');
  const { kernel, normal, preconditioned } = run?.report.spectra ?? {};
  const { inverse, adjoint } = PRECONDITIONER_LOOKS;
  const dot = kernel?.source === 'dense' ? 'K' : 'K̇';
  const clouds: Cloud[] = [];
  const strips: Strip[] = [];
  if (kernel)
    clouds.push({
      label: `before: ${dot}/√N`,
      colour: 'var(--muted)',
      marker: 'circle',
      scattered: true,
      values: kernel.values,
    });
  if (normal) strips.push({ ...adjoint, label: 'before: K̇*K̇/N', values: normal.values.map(([re]) => re) });
  if (preconditioned) {
    const label = `after: Ġ K̇*${dot}`;
    clouds.push({
      label,
      colour: inverse.colour,
      marker: 'diamond',
      scattered: true,
      values: preconditioned.values,
    });
    strips.push({ ...inverse, label, values: preconditioned.values.map(([re]) => re) });
  }
  const title = (name: string, spectrum?: Spectrum): string =>
    !spectrum || spectrum.source === 'dense' ? name : `${name} (${SOURCE_NAMES[spectrum.source]} estimates)`;
  return (
    <>
      <Figure
        id="eigenvalues"
        title={title('Eigenvalues of K', kernel)}
        stale={stale}
        data={() => [
          ['matrix', 'real part', 'imaginary part'],
          ...clouds.flatMap(({ label, values }) => values.map((value) => [label, ...value])),
        ]}
        caption={
          <>
            Those of <Term id="K" /> surround zero, the worst case for an iterative solver. A good inverse
            gathers them at 1. {provenance(kernel)}
          </>
        }
      >
        {kernel &&
          ((size) => (
            <ComplexPlane
              {...size}
              clouds={clouds}
              label="Eigenvalues in the complex plane, before and after preconditioning"
            />
          ))}
      </Figure>
      <Figure
        id="normal-spectrum"
        title={title('The spectrum that CG sees', normal)}
        stale={stale}
        data={() => [
          ['matrix', 'eigenvalue'],
          ...strips.flatMap(({ label, values }) => values.map((value) => [label, value])),
        ]}
        caption={
          <>
            <Term id="cg">CG</Term> needs about as many iterations as the square root of the spread, for every
            digit it gains. {provenance(normal)}
          </>
        }
      >
        {normal &&
          ((size) => (
            <SpectrumStrips
              {...size}
              strips={strips}
              label="Eigenvalues of the normal matrix, before and after preconditioning"
            />
          ))}
      </Figure>
    </>
  );
}
