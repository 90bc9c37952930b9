import type { Binding } from '../../binding/index.js';
import type { Planner } from '../plan.js';
import { decoderPlan } from './decoder.js';
import { deskewPlan } from './deskew.js';
import { encoderPlan } from './encoder.js';
import { idleReplacerPlan } from './idle-replacer.js';
import { prbsPlan } from './prbs.js';
import { sequencerPlan } from './sequencer.js';
import { synchronizationPlan } from './synchronization.js';
import { wordAlignerPlan } from './word-aligner.js';
import { xgmiiReceivePlan, xgmiiTransmitPlan } from './xgmii.js';

const PLANNERS: Readonly<Record<string, Planner>> = {
  encoder: encoderPlan,
  decoder: decoderPlan,
  word_aligner: wordAlignerPlan,
  sync36: synchronizationPlan,
  sync48: synchronizationPlan,
  idle_replacer: idleReplacerPlan,
  deskew: deskewPlan,
  xgmii_transmit: xgmiiTransmitPlan,
  xgmii_receive: xgmiiReceivePlan,
  prbs_generator: prbsPlan,
};

/** Any other block that can be bound is a reset sequencer. */
export const plannerFor = ({ definition }: Binding): Planner => PLANNERS[definition.name] ?? sequencerPlan;
