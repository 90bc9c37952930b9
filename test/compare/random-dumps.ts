/** Random waves, held as one value for every tick, and the many ways to write them as VCD. */
import fc from 'fast-check';

const WIDTHS = { clk: 1, en: 1, bit: 1, bus: 3, wide: 34 };
export type Name = keyof typeof WIDTHS;
export const NAMES = Object.keys(WIDTHS) as Name[];
export type Waves = Record<Name, string[]>;

const valueOf = (name: Name) =>
  fc
    .string({ unit: fc.constantFrom(...'00001111xz'), minLength: 3, maxLength: 3 })
    .map((bits) => (name === 'wide' ? bits[0] + '0'.repeat(31) + bits.slice(1) : bits.slice(0, WIDTHS[name])));

function wave(name: Name, ticks: number) {
  const changes = fc.array(fc.option(valueOf(name), { freq: 2 }), { minLength: ticks, maxLength: ticks });
  return changes.map((values) => {
    let held = '0'.repeat(WIDTHS[name]);
    return values.map(
      (value, tick) => (held = name === 'clk' ? (value === 'z' ? held : `${tick % 2}`) : (value ?? held)),
    );
  });
}

/** A reference, and a copy that may be late, have a few wrong values, or end early. */
export const wavePairs = fc.integer({ min: 6, max: 24 }).chain((ticks) =>
  fc
    .record({
      expected: fc.record(Object.fromEntries(NAMES.map((name) => [name, wave(name, ticks)]))) as fc.Arbitrary<Waves>,
      delay: fc.constantFrom(0, 0, 0, 2, -2),
      faults: fc.array(
        fc.constantFrom(...NAMES).chain((name) => fc.tuple(fc.constant(name), fc.nat(ticks - 1), valueOf(name))),
        { maxLength: 3 },
      ),
      cuts: fc.constantFrom([0, 0], [0, 0], [0, 0], [0, 1], [1, 0], [0, 3], [3, 0]),
    })
    .map(({ expected, delay, faults, cuts }) => {
      const late = (name: Name) =>
        expected[name].map((value, tick, all) => (name === 'clk' ? value : (all[tick - delay] ?? value)));
      const actual = Object.fromEntries(NAMES.map((name) => [name, late(name)])) as Waves;
      for (const [name, tick, value] of faults) actual[name][tick] = value;
      const [reference, copy] = [expected, actual].map(
        (waves, side) =>
          Object.fromEntries(NAMES.map((name) => [name, waves[name].slice(0, ticks - cuts[side])])) as Waves,
      );
      return { expected: reference, actual: copy, delay };
    }),
);

export const styles = fc.record({
  order: fc.shuffledSubarray(NAMES, { minLength: NAMES.length }),
  codePrefix: fc.constantFrom('', '!', 'long'),
  splitsBus: fc.boolean(),
  shortens: fc.boolean(),
  glitches: fc.boolean(),
  inPicoseconds: fc.boolean(),
  chunkSize: fc.constantFrom(7, 60, 10_000),
});
type Style = typeof styles extends fc.Arbitrary<infer T> ? T : never;

export function render(
  waves: Waves,
  { order, codePrefix, splitsBus, shortens, glitches, inPicoseconds }: Style,
): Buffer {
  const variables = order.flatMap((name) =>
    name === 'bus' && splitsBus
      ? [1, 2, 0].map((bit) => ({ reference: `bus [${bit}]`, values: waves.bus.map((value) => value[2 - bit]) }))
      : { reference: name, values: waves[name] },
  );
  const codeOf = (index: number) => codePrefix + String.fromCharCode(48 + index);
  const change = (value: string, index: number) =>
    value.length === 1
      ? value + codeOf(index)
      : `b${shortens ? value.replace(/^0+(?=[01])/, '') : value} ${codeOf(index)}`;
  const lines = [
    `$timescale ${inPicoseconds ? '100ps' : '1ns'} $end`,
    ...variables.map(
      ({ reference, values }, index) => `$var wire ${values[0].length} ${codeOf(index)} ${reference} $end`,
    ),
    '$enddefinitions $end',
  ];
  for (const tick of waves.clk.keys()) {
    const changes = variables.flatMap(({ values }, index) => {
      const glitch = glitches && (tick + index) % 3 === 0 ? [change('1'.repeat(values[0].length), index)] : [];
      return values[tick] === values[tick - 1] && glitch.length === 0 ? [] : [...glitch, change(values[tick], index)];
    });
    if (changes.length > 0 || tick === waves.clk.length - 1)
      lines.push(`#${inPicoseconds ? 10 * tick : tick}`, ...changes);
  }
  return Buffer.from(`${lines.join('\n')}\n`);
}
