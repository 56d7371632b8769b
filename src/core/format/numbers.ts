// Numbers as people read them.
import { format } from 'd3-format';

export const MISSING = '–';

export function formatNumber(value: number, digits = 6): string {
  if (Number.isNaN(value)) return MISSING;
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  const magnitude = Math.abs(value);
  if (magnitude >= 1e15 || (magnitude < 1e-4 && magnitude > 0)) return format(`.${digits - 1}~e`)(value);
  // Years and short codes read better without a separator.
  const separator = magnitude >= 10_000 ? ',' : '';
  return format(magnitude >= 10 ** digits ? `${separator}.0f` : `${separator}.${digits}~r`)(value);
}

/** A value that was typed keeps all its digits, as does an id. One that was computed has more than anyone reads. */
export function formatStored(value: number): string {
  if (Number.isSafeInteger(value) && Math.abs(value) >= 1e15) return String(value);
  if (Number(value.toPrecision(12)) === value) return formatNumber(value, 12);
  const wholeDigits = Math.ceil(Math.log10(Math.abs(value)));
  return formatNumber(value, Math.max(7, Math.min(wholeDigits + 3, 15)));
}
