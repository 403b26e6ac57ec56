import type { Stage } from '../settings/stages';
import type { Emit } from './events';

export const SILENT: Emit = () => undefined;

/** `fraction` is how much of the stage is done, from 0 to 1. */
export function tellProgress(emit: Emit, stage: Stage, fraction: number, label: string): void {
  emit({ type: 'progress', stage, fraction, label });
}
