/** An expression is a list of bits, lowest first. */
export type Bit =
  | { readonly kind: 'constant'; readonly value: 0 | 1 }
  | { readonly kind: 'wire'; readonly wire: string; readonly index: number }
  | { readonly kind: '~'; readonly of: Bit }
  | { readonly kind: '&' | '|' | '^'; readonly of: readonly Bit[] };

export const not = (of: Bit): Bit => ({ kind: '~', of });

export const wireBits = (wire: string, width: number): Bit[] =>
  Array.from({ length: width }, (_, index) => ({ kind: 'wire', wire, index }));

export const constantBits = (value: bigint, width: number): Bit[] =>
  Array.from({ length: width }, (_, index) => ({ kind: 'constant', value: (value >> BigInt(index)) & 1n ? 1 : 0 }));

export const equalBits = (left: readonly Bit[], right: readonly Bit[]): Bit =>
  not({ kind: '|', of: left.map((bit, index) => ({ kind: '^', of: [bit, right[index]] })) });

/** The wires that the bits depend on. */
export function wiresOf(bits: readonly Bit[]): string[] {
  const wires = bits.flatMap((bit) => {
    if (bit.kind === 'constant') return [];
    return bit.kind === 'wire' ? [bit.wire] : wiresOf(bit.kind === '~' ? [bit.of] : bit.of);
  });
  return [...new Set(wires)];
}

/** What `evaluate` takes and gives for x or z. */
export const UNKNOWN = 2;

export function evaluate(bit: Bit, read: (wire: string, index: number) => number): number {
  if (bit.kind === 'constant') return bit.value;
  if (bit.kind === 'wire') return read(bit.wire, bit.index);
  const values = (bit.kind === '~' ? [bit.of] : bit.of).map((operand) => evaluate(operand, read));
  if (bit.kind === '&' && values.includes(0)) return 0;
  if (bit.kind === '|' && values.includes(1)) return 1;
  if (values.includes(UNKNOWN)) return UNKNOWN;
  if (bit.kind === '^') return values.reduce((parity, value) => parity ^ value);
  return bit.kind === '~' ? values[0] ^ 1 : values[0];
}

function bitText(bit: Bit): string {
  if (bit.kind === 'constant') return `1'b${bit.value}`;
  if (bit.kind === 'wire') return `${bit.wire}[${bit.index}]`;
  return bit.kind === '~' ? `(~${bitText(bit.of)})` : `(${bit.of.map(bitText).join(` ${bit.kind} `)})`;
}

/** Verilog for the bits. Neighbours in a wire become one slice, which simulates faster. */
export function verilogOf(bits: readonly Bit[]): string {
  const parts: string[] = [];
  for (let start = 0, end = 1; start < bits.length; start = end++) {
    const first = bits[start];
    if (first.kind !== 'wire') {
      parts.unshift(bitText(first));
      continue;
    }
    const continues = (bit?: Bit): boolean =>
      bit?.kind === 'wire' && bit.wire === first.wire && bit.index === first.index + end - start;
    while (continues(bits[end])) end++;
    parts.unshift(`${first.wire}[${first.index + end - start - 1}:${first.index}]`);
  }
  return `{${parts.join(', ')}}`;
}
