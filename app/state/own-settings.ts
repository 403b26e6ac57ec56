// For a page whose settings are its own, and not an experiment's. The address holds them as text, which the page reads.
import { useEffect, useMemo } from 'react';
import { type Field, readFields, settingText, type ValuesOf } from '../../src/core/settings/fields';
import type { MenuItem } from '../controls/Menu';
import { usePageExports } from '../shell/ExportMenu';
import { useExperimentStore, useSettings } from './experiment-store';

type Fields = Record<string, Field<unknown>>;

export interface OwnSettings<Given extends Fields> {
  readonly values: Partial<ValuesOf<Given>>;
  readonly problems: readonly string[];
  /** An undefined value goes back to its default. Whatever could not be read is dropped. */
  readonly change: (changes: Partial<ValuesOf<Given>>) => void;
}

export function ownPairs<Given extends Fields>(
  fields: Given,
  values: Partial<ValuesOf<Given>>,
): [string, string][] {
  return Object.keys(fields).flatMap((name): [string, string][] => {
    const value = values[name] as string | number | readonly number[] | undefined;
    return value === undefined
      ? []
      : [[fields[name].flag, typeof value === 'object' ? value.join() : settingText(value)]];
  });
}

export function useOwnSettings<Given extends Fields>(fields: Given): OwnSettings<Given> {
  const { settings } = useExperimentStore();
  const own = useSettings((route) => route.own);
  return useMemo(
    () => ({
      ...readFields(fields, own ?? []),
      change: (changes) =>
        settings.setState((route) => ({
          own: ownPairs(fields, { ...readFields(fields, route.own ?? []).values, ...changes }),
          problems: [],
        })),
    }),
    [fields, own, settings],
  );
}

/** Puts the page's own items in the Export menu. */
export function useExports(items: readonly MenuItem[]): void {
  useEffect(() => {
    usePageExports.setState({ items });
    return () => usePageExports.setState({ items: undefined });
  }, [items]);
}
