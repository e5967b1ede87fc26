import { extname } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../../../core/errors.ts';
import { checkResultPath } from '../../files/results.ts';
import { writeAtomicAsync } from '../../files/write.ts';
import type { Outcome } from '../../workers/job.ts';

/** A PNG file's signature and header, after which its resolution may stand. */
const HEADER_BYTES = 33;
const INCHES_PER_METRE = 1 / 0.0254;

/** Says in a PNG file how large it is on paper. */
function withResolution(png: Buffer, dotsPerInch: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write('pHYs', 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dotsPerInch * INCHES_PER_METRE), at);
  chunk[16] = 1; // per metre
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)]);
}

export type Figure = { format: 'svg'; text: string } | { format: 'png'; base64: string; dotsPerInch: number };

/** Writes a figure that the window drew. The ending is checked, so that no recording or annotation can be hit. */
export async function saveFigure(path: string, figure: Figure): Promise<Outcome> {
  if (extname(path).toLowerCase() !== `.${figure.format}`)
    throw new InputError(`${path} was not written. Give the figure a name that ends in .${figure.format}.`);
  checkResultPath(path);
  await writeAtomicAsync(
    path,
    figure.format === 'svg' ? figure.text : withResolution(Buffer.from(figure.base64, 'base64'), figure.dotsPerInch),
  );
  return { summary: `Saved the figure as ${path}.` };
}
