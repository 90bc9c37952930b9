/** What the reader accepts. Each limit is far above real use, and bounds the memory that a file can claim. */
export const LIMITS = {
  /** Bits in one variable. */
  width: 1 << 20,
  /** Characters in a name with its scopes, or in an identifier code. */
  nameLength: 4096,
  scopeDepth: 256,
  variables: 2_000_000,
  /** 32-bit words in all signals together. */
  words: 1 << 22,
  /** Bytes in one value change, from its first character to the end of its identifier code. */
  recordLength: 1 << 21,
  timeDigits: 30,
} as const;
