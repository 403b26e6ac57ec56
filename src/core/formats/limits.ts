// Refusals that come before the work: of a text by its lines, and of what is compressed by its first bytes.
import { Gunzip, Inflate, Unzlib } from 'fflate';
import { InputError } from '../errors';
import { MAX_ENTRIES, refuseLarge } from './arrays';

/** Deflate expands at most about a thousand times, so no piece of this size gets far past a limit. */
const PIECE_BYTES = 1 << 12;

/** Unpacks up to about `enough` bytes. It throws `damaged` if the data are. */
export function unpacked(
  packed: Uint8Array,
  kind: 'gzip' | 'zlib' | 'deflate',
  damaged: string,
  enough = Infinity,
): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new { gzip: Gunzip, zlib: Unzlib, deflate: Inflate }[kind]((piece: Uint8Array) => {
    pieces.push(piece);
    length += piece.length;
    if (enough === Infinity) refuseLarge(length, 'unpacks to at least');
  });
  const step = enough < PIECE_BYTES ? PIECE_BYTES : 16 * PIECE_BYTES;
  try {
    for (let at = 0; at < packed.length && length < enough; at += step)
      stream.push(packed.subarray(at, at + step), at + step >= packed.length);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(damaged);
  }
  const whole = new Uint8Array(length);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

const NEWLINE = 10;
const RETURN = 13;
const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;
/** A heading or a comment is taken to start with a letter, or with one of these. */
const HASH = 35;
const PERCENT = 37;

/** `widthOf` gives the columns of the text's first lines. An entry takes two bytes at least, so a shorter text is not looked at. */
export function refuseLongText(bytes: Uint8Array, widthOf: (head: Uint8Array) => number): void {
  if (bytes.length <= 2 * MAX_ENTRIES) return;
  let lines = 0;
  let commas = 0;
  let isDecided = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === NEWLINE || byte === RETURN) isDecided = false;
    else if (isDecided) commas += Number(byte <= 44 && isDigit(bytes[at - 1]));
    else if (isDigit(byte) || byte > 64 || byte === HASH || byte === PERCENT) {
      isDecided = true;
      lines += Number(isDigit(byte));
    }
  }
  // Complex numbers may be written as two.
  const entries = Math.max(lines * widthOf(bytes.subarray(0, 1 << 20)), commas / 2);
  if (entries > MAX_ENTRIES)
    throw new InputError(
      `It has ${lines} lines with about ${Math.round(entries)} entries, and the limit is ${MAX_ENTRIES} entries.`,
    );
}
