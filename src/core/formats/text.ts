import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { InputError } from '../errors';

/** A JavaScript string holds about 500 million characters. */
const MAX_TEXT_BYTES = 5e8;

/** UTF-8, or what a byte-order mark says. In an older code page the digits are the same, and only accents are lost. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > MAX_TEXT_BYTES)
    throw new InputError(`It is over ${MAX_TEXT_BYTES / 1e6} MB, the limit for text. Save it as .npy.`);
  return legacyHookDecode(bytes);
}
