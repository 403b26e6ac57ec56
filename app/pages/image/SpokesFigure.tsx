import { useMemo, type ReactNode } from 'react';
import { definitionOf } from '../../../src/core/kernels/catalogue';
import type { Sampling } from '../../../src/core/kernels/kernel';
import { kernelSpecOf } from '../../../src/core/kernels/problem';
import { greyShades, sliceOf } from '../../../src/core/pictures/shades';
import { scientific } from '../../../src/core/units';
import { linearScale, Slider } from '../../controls/Slider';
import { type ImagePanel, ImagePanels, panelRows, panelsHeight } from '../../plots/ImagePanels';
import { Figure } from '../../plots/parts/Figure';
import { polyline } from '../../plots/parts/geometry';
import { useExperimentStore, usePageExperiment } from '../../state/experiment-store';
import { useShownRun } from '../../state/shown-run';
import { NoiseSlider } from '../damping/NoiseSlider';
import { useDamping } from '../damping/useDamping';
import { spectrumShades, useScene } from './useScene';

/** From the first sample of each spoke to its last, in hundredths of the spectrum's side. */
function spokesPath({ frequencies }: Sampling, n: number): string {
  const spotAt = (k: number): number[] =>
    [1, 0].map((axis) => (100 * (frequencies[2 * k + axis] + (n >> 1) + 0.5)) / n);
  const length = 2 * n;
  return Array.from({ length: frequencies.length / 2 / length }, (_, spoke) =>
    polyline([spotAt(spoke * length), spotAt((spoke + 1) * length - 1)]),
  ).join('');
}

/** For a kernel that samples the image's spectrum. */
export function SpokesFigure(): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const experiment = usePageExperiment();
  const { sampling } = definitionOf(experiment);
  const { query, value: scene, error } = useScene();
  const { run, stale } = useShownRun('posed', 'traces');
  const damped = useDamping()?.solution;
  const given = useMemo((): ImagePanel[] => {
    if (!scene || !query || !sampling) return [];
    const { n, params } = query.spec;
    const note = `${Math.round(params.spokes)} spokes over it`;
    return [
      { title: 'The original', picture: greyShades(sliceOf(scene.image, n, 0)), note: `${n} points a side` },
      {
        title: 'Its spectrum',
        picture: spectrumShades(scene, n, 0),
        note,
        marks: spokesPath(sampling(n, params), n),
      },
    ];
  }, [scene, query, sampling]);
  const solved =
    damped ??
    Object.values(run?.report.traces ?? {})
      .at(-1)
      ?.at(-1);
  const { adjoint, compensated } = run?.report.posed?.quick ?? {};
  const ways = [
    ['Adjoint', adjoint],
    ['Density compensation', compensated],
    [damped?.damp ? 'Damped least squares' : 'Least squares', solved],
  ] as const;
  const panels = [
    ...given,
    ...ways.map(([title, way]): ImagePanel => {
      const isSized = run && way?.estimate?.length === run.settings.n ** 2;
      return {
        title,
        picture: isSized && way.estimate ? greyShades(sliceOf(way.estimate, run.settings.n, 0)) : undefined,
        note: way ? `error ${scientific(way.error ?? NaN)}` : 'on its way',
        stale,
      };
    }),
  ];
  return (
    <Figure
      id="spokes"
      title="Three ways back from the samples"
      height={(width) => panelsHeight(5, width)}
      placeholder={error ?? 'Drawing the image…'}
      data={() => panelRows(panels)}
      caption="Spokes crowd the middle of the spectrum, so the adjoint blurs. Weighting each sample by its area undoes most of that in one product, and least squares fits the samples themselves. Take spokes away, and streaks appear in both."
      controls={
        <>
          <Slider
            inline
            name="number of spokes"
            label="spokes"
            value={kernelSpecOf(experiment).params.spokes}
            scale={linearScale(4, 404)}
            onChange={(spokes) => changeExperiment({ params: { spokes } })}
          />
          <NoiseSlider />
        </>
      }
    >
      {given.length > 0 && ((size) => <ImagePanels {...size} panels={panels} />)}
    </Figure>
  );
}
