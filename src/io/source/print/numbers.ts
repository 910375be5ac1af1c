// Numbers as source text.
import { formatNumber } from '../../text/format-number.js';

/** With a point or an exponent, so that no language takes it for a whole number. */
export function realText(value: number, names: { nan: string; infinity: string }): string {
  if (Number.isNaN(value)) return names.nan;
  if (!Number.isFinite(value)) return value < 0 ? `-${names.infinity}` : names.infinity;
  const text = formatNumber(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}
