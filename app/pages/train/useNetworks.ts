import { create } from 'zustand';
import { messageOf } from '../../../src/core/errors';
import { digitImage, PACKED_BYTES, splitDigits } from '../../../src/core/learning/digits';
import type { NetworkRequest, NetworkResult, NetworkSettings } from '../../../src/core/learning/networks';
import { Engine } from '../../../src/workers/engine';
import digitsUrl from '../../generated/digits.bin?url';
import { fullHost } from '../../state/workers';

let digits: Promise<Uint8Array> | undefined;

function loadDigits(): Promise<Uint8Array> {
  digits ??= fetch(digitsUrl).then(async (response) => {
    if (!response.ok || !response.body)
      throw new Error(`The digits could not be loaded: ${response.status}.`);
    return new Uint8Array(
      await new Response(response.body.pipeThrough(new DecompressionStream('deflate-raw'))).arrayBuffer(),
    );
  });
  digits.catch(() => (digits = undefined));
  return digits;
}

interface Networks {
  readonly settings?: NetworkSettings;
  readonly results: readonly NetworkResult[];
  /** A few of the images that they learn from. */
  readonly examples?: Uint8ClampedArray[];
  readonly isTraining: boolean;
  readonly error?: string;
}

export const useNetworks = create<Networks>(() => ({ results: [], isTraining: false }));

/** They have workers of their own, which hold them for as long as the page is open. */
const own = new Engine(fullHost);
const EXAMPLES = 10;
let turn = 0;

/** Stops after the epoch that is under way, so that the networks are kept. */
export function stopNetworks(): void {
  turn++;
  useNetworks.setState({ isTraining: false });
}

export async function trainNetworks(networks: NetworkSettings, epochs: number): Promise<void> {
  const mine = ++turn;
  const before = useNetworks.getState();
  const results = JSON.stringify(before.settings) === JSON.stringify(networks) ? before.results : [];
  if (results.length === 0) own.stop();
  useNetworks.setState({ settings: networks, results, isTraining: true, error: undefined });
  try {
    const packed = await loadDigits();
    useNetworks.setState({
      examples: Array.from(
        splitDigits(packed.length / PACKED_BYTES).training.subarray(0, EXAMPLES),
        (index) => digitImage(packed, index, networks.variant),
      ),
    });
    for (let epoch = Math.max(1, results[0]?.epochs.length ?? 0); epoch <= epochs && mine === turn; epoch++) {
      const latest = await own.reply<NetworkResult[]>({ networks, digits: packed, epochs: epoch });
      if (useNetworks.getState().settings === networks) useNetworks.setState({ results: latest });
    }
  } catch (error) {
    if (mine === turn) useNetworks.setState({ error: messageOf(error) });
  }
  if (mine === turn) useNetworks.setState({ isTraining: false });
}

export async function classify({
  networks,
  epochs,
  image,
}: Omit<NetworkRequest, 'digits'>): Promise<NetworkResult[]> {
  return own.reply<NetworkResult[]>({ networks, epochs, image, digits: await loadDigits() });
}
