import { onDemand } from '../shell/on-demand';

/** A box that floats beside an element: a menu, a tooltip or a card. The first page draws without Floating UI, which places it. */
export const Popup = onDemand(async () => (await import('./Floating')).Floating);
