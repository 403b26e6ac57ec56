import { InputError } from '../errors';

/** A JavaScript string holds about 500 million characters. */
const MAX_TEXT_BYTES = 5e8;

/** UTF-8, or UTF-16 as Windows tools write it. A byte-order mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > MAX_TEXT_BYTES)
    throw new InputError(`It is over ${MAX_TEXT_BYTES / 1e6} MB, the limit for text. Save it as .npy.`);
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const decode = (encoding: string, fatal = false): string =>
    new TextDecoder(encoding, { fatal }).decode(bytes);
  if (isLittle || isBig) return decode(isLittle ? 'utf-16le' : 'utf-16be');
  try {
    return decode('utf-8', true);
  } catch {
    // In any older code page the digits are the same.
    return decode('windows-1252');
  }
}

export interface TextLine {
  readonly content: string;
  /** From 1. */
  readonly line: number;
}

export function* linesOf(text: string): Generator<TextLine> {
  const ending = /\r*\n|\r/g;
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = ending.exec(text);
    yield { content: text.slice(start, found?.index), line };
    start = found ? ending.lastIndex : text.length;
  }
}
