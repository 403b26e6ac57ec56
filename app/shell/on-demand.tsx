import { useEffect, type ComponentType, type ReactNode } from 'react';
import { create } from 'zustand';
import { messageOf } from '../../src/core/errors';
import { explainLostScript } from '../../src/workers/lost-script';
import { Button } from '../controls/Button';
import { Notice } from './Notices';

/** A component that is fetched when it is first needed. Unlike React's own `lazy`, it shows the moment that it arrives. */
export type OnDemand<Props> = ComponentType<Props> & { readonly load: () => Promise<unknown> };

export function onDemand<Props extends object>(fetch: () => Promise<ComponentType<Props>>): OnDemand<Props> {
  const useFetched = create<{ Fetched?: ComponentType<Props>; error?: string }>(() => ({}));
  const load = (): Promise<void> =>
    fetch().then(
      (Fetched) => useFetched.setState({ Fetched }),
      async (error: unknown) =>
        useFetched.setState({ error: `${await explainLostScript()} (${messageOf(error)})` }),
    );

  function Component(props: Props): ReactNode {
    const { Fetched, error } = useFetched();
    useEffect(() => void load(), []);
    if (Fetched) return <Fetched {...props} />;
    const reload = <Button onClick={() => location.reload()}>Reload</Button>;
    return (
      error && (
        <Notice tone="error" action={reload}>
          {error}
        </Notice>
      )
    );
  }
  return Object.assign(Component, { load });
}
