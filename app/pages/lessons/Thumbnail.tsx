import { type ReactNode, useMemo } from 'react';
import { THUMBNAILS } from './worked/numerics/thumbnails';
import { ShadedImage } from '../../plots/parts/ShadedImage';

const SQUARE = { x: 0, y: 0, width: 96, height: 96 };

export function Thumbnail({ lesson }: { lesson: string }): ReactNode {
  const thumbnail = THUMBNAILS[lesson];
  const picture = useMemo(() => thumbnail?.draw(), [thumbnail]);
  return (
    <svg className="thumbnail" width={SQUARE.width} height={SQUARE.height} role={picture && 'img'}>
      <title>{thumbnail?.description}</title>
      {picture && <ShadedImage {...SQUARE} picture={picture} />}
    </svg>
  );
}
