import type { PictureRequest } from '../../src/core/experiment/picture';
import type { ComplexArray } from '../../src/core/linalg/matrix';
import { type Answer, useAnswer } from './useAnswer';
import { painter } from './workers';

const ask = (request: PictureRequest): Promise<ComplexArray> => painter.picture(request);

export function usePicture(request: PictureRequest | undefined): Answer<PictureRequest, ComplexArray> {
  return useAnswer(ask, request);
}
