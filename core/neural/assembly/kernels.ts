// AssemblyScript. Addresses and strides are in bytes; vector lengths are multiples of 4 floats.
export { activate, activateBackward, rectify, rectifyBackward, softmax } from './activations';
export { listNonZeros, multiplyAdd, multiplyAddSparse, multiplyAddWide, PANEL_BYTES } from './products';
export {
  lacksByteDot,
  multiplyAddQuantised,
  multiplyAddQuantisedByShorts,
  quantiseRows,
  quantiseWeights,
} from './quantised';
export { addToRows, combine, dot, fillRows, logarithm, scaleAndShift, sumOfRoots, sumRows, transpose } from './rows';
export { logMixture, minusEntropy, phoneLoop } from './scores';
export { passBack, passForward, runningSum, segmentWeights } from './segments';
export { bandPowers, silenceDamage } from './spectra';
