import type { PictureRequest } from '../../src/core/experiment/picture';
import type { Shades } from '../../src/core/experiment/shades';
import { type Answer, useAnswer } from './useAnswer';
import { painter } from './workers';

const ask = (request: PictureRequest): Promise<Shades> => painter.picture(request);

export function usePicture(request: PictureRequest | undefined): Answer<PictureRequest, Shades> {
  return useAnswer(ask, request);
}
