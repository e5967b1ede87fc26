import { brandt } from './brandt.ts';
import { cmd, jumpCmd } from './cmd.ts';
import { dcf } from './dcf.ts';
import { DISTBIC_METHODS } from './distbic/methods.ts';
import { divergence, forwardBackward } from './divergence.ts';
import { jump } from './jump.ts';
import type { Method } from './method.ts';
import { schur } from './schur/method.ts';
import { spectral } from './spectral.ts';
import { svf } from './svf.ts';
import { threeAr } from './three-ar.ts';

/** The text-free methods that need no trained model. */
export const SIGNAL_METHODS: Method[] = [
  spectral,
  dcf,
  svf,
  ...DISTBIC_METHODS,
  jump,
  jumpCmd,
  cmd,
  schur,
  brandt,
  divergence,
  forwardBackward,
  threeAr,
];
