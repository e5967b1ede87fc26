import { OUTPUT, TICKS_PER_FRAME } from './outputs.ts';

/** The sizes of a network. Channel counts are multiples of 8. */
export interface Shape {
  /** Channels of the two convolutions over time and frequency. */
  front: [number, number];
  /** Channels of the residual convolutions over time. */
  channels: number;
  /** One per residual convolution, in frames. */
  dilations: number[];
}

export const BANDS = 40;
/** Per band: each tick of the frame, against the level of the speech and against the band's own mean. */
export const INPUT_CHANNELS: number = 2 * TICKS_PER_FRAME;
export const INPUT_WIDTH: number = BANDS * INPUT_CHANNELS;

/**
 * A convolution as matrix products. A frame of input is cut into `rows` windows of `depth` values, `stride` apart;
 * the windows at the same place in the frames at `taps` give `outputs` values.
 */
export interface Layer {
  rows: number;
  stride: number;
  depth: number;
  taps: number[];
  outputs: number;
  /** Where its weights (tap by depth by output) and its biases start among all the weights. */
  weightsAt: number;
  biasesAt: number;
}

/** The layers in order: two over time and frequency, a projection, the residual ones, and the output. */
export function layersOf({ front: [first, second], channels, dilations }: Shape): Layer[] {
  const near = [-1, 0, 1];
  const sizes = [
    { rows: BANDS / 2, stride: 2 * INPUT_CHANNELS, depth: 4 * INPUT_CHANNELS, taps: near, outputs: first },
    { rows: BANDS / 4, stride: 2 * first, depth: 3 * first, taps: near, outputs: second },
    // The topmost windows above run past their frame's last band, so the projection leaves their row out.
    { rows: 1, stride: (BANDS / 4) * second, depth: (BANDS / 4 - 1) * second, taps: [0], outputs: channels },
    ...dilations.map((lag) => ({
      rows: 1,
      stride: channels,
      depth: channels,
      taps: [-lag, 0, lag],
      outputs: channels,
    })),
    { rows: 1, stride: channels, depth: channels, taps: [0], outputs: OUTPUT.width },
  ];
  let at = 0;
  return sizes.map((size) => {
    const weightsAt = at;
    const biasesAt = at + size.taps.length * size.depth * size.outputs;
    at = biasesAt + size.outputs;
    return { ...size, weightsAt, biasesAt };
  });
}

export function weightCount(shape: Shape): number {
  return layersOf(shape).reduce((_, layer) => layer.biasesAt + layer.outputs, 0);
}

/** How many frames on either side an output depends on. */
export function reachFrames(shape: Shape): number {
  return layersOf(shape).reduce((sum, layer) => sum + Math.max(...layer.taps), 0);
}
