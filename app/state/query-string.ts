// Settings as the query of an address.
import type { Pairs } from '../../src/core/settings/field';
import { migrateLink } from '../../src/core/tools/former-names';
import { isViewSetting } from './view';

export function settingsIn(page: string, query = ''): Pairs {
  // A plus sign is an exponent's or a formula's, never a space.
  return migrateLink(page, [...new URLSearchParams(query.replaceAll('+', '%2B'))], isViewSetting);
}

export function queryOf(settings: Pairs): string {
  // Half of an emoji, which a saved experiment can hold, has no encoding.
  const readable = (value: string): string =>
    encodeURIComponent(value.toWellFormed()).replaceAll('%3D', '=').replaceAll('%2C', ',');
  return settings.map(([name, value]) => `${encodeURIComponent(name)}=${readable(value)}`).join('&');
}
