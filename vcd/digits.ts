/** Up to four characters as one little-endian word. */
export function packed(text: string): number {
  let word = 0;
  for (let at = Math.min(text.length, 4) - 1; at >= 0; at--) word = (word << 8) | text.charCodeAt(at);
  return word;
}

const DIGIT_PAIRS = Int32Array.from({ length: 100 }, (_, n) => packed(String(n).padStart(2, '0')));
/** Four digits as one little-endian word. */
export const DECIMAL_DIGITS = new Int32Array(10_000).map(
  (_, n) => DIGIT_PAIRS[(n / 100) | 0] | (DIGIT_PAIRS[n % 100] << 16),
);
