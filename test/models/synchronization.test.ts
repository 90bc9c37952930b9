import test from 'ava';
import { Synchronizer } from '../../models/blocks/synchronization.js';
import { D, ERRDETECT, K } from '../../models/coding/index.js';

const WORDS = { C: K(28, 5), D: D(16, 2), K: K(23, 7), X: D(0, 0) | ERRDETECT };

/** The position, from 1, of the first word that changes the status; 0 if none does. */
function firstChange(clause, start, stimulus) {
  const machine = new Synchronizer(clause, false);
  for (const letter of start) machine.step(WORDS[letter]);
  const before = machine.isInSync;
  return (
    [...stimulus.replaceAll(' ', '')].findIndex((letter) => {
      machine.step(WORDS[letter]);
      return machine.isInSync !== before;
    }) + 1
  );
}

const never = (...patterns) => Object.fromEntries(patterns.map((pattern) => [pattern.repeat(20), 0]));

test('clause 36 gains sync on three ordered sets, and on nothing less', (t) => {
  const cases = {
    'CD CD CD': 6,
    'CDDD CDDD CDDD': 10,
    'CD CDDD CD': 8,
    'CDKD CDKD CD': 10,
    'CCC D CD CD': 8,
    'CCC DD CD CD CD CD': 13,
    ...never('CC', 'CK', 'CX', 'CDD', 'CD CD CX', 'CD CD XD', 'CD CD CC'),
  };
  for (const [stimulus, position] of Object.entries(cases)) t.is(firstChange(36, '', stimulus), position, stimulus);
});

test('clause 36 loses sync on the fourth bad word that four good ones have not cancelled', (t) => {
  const cases = {
    CX: 0,
    CC: 0,
    'XX XD': 0,
    'XD XD XD': 0,
    ...never('XDDDD'),
    'XXX DDDD X': 0,
    [`XXX ${'D'.repeat(12)} XXX`]: 0,
    XXXX: 4,
    'CX CX CX CX': 8,
    'CC CC CC CC': 8,
    'D CD CD CD CD': 8,
    'XDDD XDDD XDDD X': 13,
    'XXX DDD X': 7,
    'XXX DDDD XX': 9,
    [`XXX ${'D'.repeat(11)} XXX`]: 17,
  };
  for (const [stimulus, position] of Object.entries(cases)) {
    t.is(firstChange(36, 'CDCDCD', stimulus), position, stimulus);
  }
});

test('clause 48 gains sync on four commas in any position, and loses it like clause 36', (t) => {
  const gains = { CCCC: 4, 'CK CK CK C': 7, 'CDD CDD CDD C': 10, 'CCCX CCCC': 8, ...never('CCCX', 'K') };
  for (const [stimulus, position] of Object.entries(gains)) t.is(firstChange(48, '', stimulus), position, stimulus);
  const losses = { XXX: 0, ...never('XDDDD', 'C'), XXXX: 4, 'XXX DDDD XX': 9, 'XDDD XDDD XDDD X': 13 };
  for (const [stimulus, position] of Object.entries(losses))
    t.is(firstChange(48, 'CCCC', stimulus), position, stimulus);
});
