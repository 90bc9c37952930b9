import test from 'ava';
import { readFileSync } from 'node:fs';
import {
  codeName,
  CONTROL_SYMBOLS,
  D,
  Decoder,
  DISPERR,
  encode,
  ERRDETECT,
  K,
  lookUp,
  parseSymbol,
  symbolName,
} from '../../models/coding/index.js';
import { testData, testWithData } from '../support/optional.js';

const LEGAL = [...Array(256).keys(), ...CONTROL_SYMBOLS];
const CASES = LEGAL.flatMap((symbol) => [0, 1].map((rd) => ({ symbol, rd })));

const onTheLine = (symbol, rd) => [...(encode(symbol, rd) & 0x3ff).toString(2).padStart(10, '0')].reverse().join('');
const ones = (bits) => bits.replaceAll('0', '').length;

testWithData("the code table holds the guide's rows from appendix A", (t) => {
  const rows = readFileSync(testData('spec', 'appendix-a-rows.tsv'), 'utf8').trim().split('\n').slice(1);
  t.is(rows.length, 59);
  for (const [name, byte, negative, positive] of rows.map((row) => row.split('\t'))) {
    const symbol = parseSymbol(name);
    t.is(symbol & 0xff, parseInt(byte, 16), name);
    t.deepEqual([onTheLine(symbol, 0), onTheLine(symbol, 1)], [negative, positive], name);
  }
});

test('there are 268 codes in each column, 72 in both and 560 in neither', (t) => {
  const columns = [...Array(1024).keys()].map((code) => [0, 1].filter((rd) => lookUp(code, rd) >= 0).join(''));
  const count = (kind) => columns.filter((found) => found === kind).length;
  t.deepEqual([count('0'), count('1'), count('01'), count('')], [196, 196, 72, 560]);
});

test('a code is balanced, or has two more bits that oppose the running disparity and flip it', (t) => {
  for (const { symbol, rd } of CASES) {
    const flips = encode(symbol, rd) >> 10 !== rd;
    t.is(ones(onTheLine(symbol, rd)), flips ? (rd ? 4 : 6) : 5, symbolName(symbol));
  }
});

test('no two codes in a row hold a run of six, or a comma off the boundary unless the first is K28.7', (t) => {
  const offenders = [];
  for (const { symbol, rd } of CASES) {
    for (const next of LEGAL) {
      const bits = onTheLine(symbol, rd) + onTheLine(next, encode(symbol, rd) >> 10);
      const hasFalseComma = symbol !== K(28, 7) && /0011111|1100000/.test(bits.slice(1, 16));
      if (/0{6}|1{6}/.test(bits) || hasFalseComma) offenders.push(`${symbolName(symbol)} ${symbolName(next)}`);
    }
  }
  t.deepEqual(offenders, []);
});

test('only K28.1, K28.5 and K28.7 start with a comma', (t) => {
  const commas = CASES.filter(({ symbol, rd }) => /^(0011111|1100000)/.test(onTheLine(symbol, rd)));
  t.deepEqual([...new Set(commas.map(({ symbol }) => symbolName(symbol)))], ['K28.1', 'K28.5', 'K28.7']);
});

test('the illegal K24.1 at positive disparity is sent as D24.6, as on page 3-20', (t) => {
  t.is(encode(K(24, 1), 1) & 0x3ff, 0x18c);
  t.is(lookUp(0x18c, 1), D(24, 6));
});

test('the decoder returns every symbol, and flags it exactly when it comes from the other column', (t) => {
  for (const { symbol, rd } of CASES) {
    for (const receiverRd of [0, 1]) {
      const decoder = new Decoder();
      decoder.step(receiverRd ? 0x17c : 0x283);
      decoder.step(encode(symbol, rd) & 0x3ff);
      const isWrong = onTheLine(symbol, rd) !== onTheLine(symbol, receiverRd);
      t.is(decoder.word, isWrong ? symbol | ERRDETECT | DISPERR : symbol, symbolName(symbol));
    }
  }
});

test('a code is named with its column', (t) => {
  t.deepEqual([0x17c, 0x283, 0x155, 0x3ff].map(codeName), ['K28.5-', 'K28.5+', 'D21.5', undefined]);
});
