import { fromBase64 } from '@exodus/bytes/base64.js';
import { inflateSync } from 'fflate';

/** The 10,000 digits that come with the product, packed. They are fetched only now, as they are large. */
export async function loadDigits(): Promise<Uint8Array> {
  return inflateSync(fromBase64((await import('./generated/mnist')).DEFLATED_DIGITS));
}
