// Settings as the query of an address.
import { isRetired, withPresentNames } from '../../src/core/settings/former-names';

export function settingsIn(query = ''): [name: string, value: string][] {
  // A plus sign is an exponent's or a formula's, never a space.
  return [...new URLSearchParams(query.replaceAll('+', '%2B'))]
    .filter(([name, value]) => !isRetired(name, value))
    .map(([name, value]) => [name, withPresentNames(name, value)]);
}

export function queryOf(settings: readonly (readonly [name: string, value: string])[]): string {
  // Half of an emoji, which a saved experiment can hold, has no encoding.
  const readable = (value: string): string =>
    encodeURIComponent(value.toWellFormed()).replaceAll('%3D', '=').replaceAll('%2C', ',');
  return settings.map(([name, value]) => `${name}=${readable(value)}`).join('&');
}
