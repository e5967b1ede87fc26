import { runJob } from '../../state/jobs.ts';
import { pick } from '../../state/pick.ts';
import { closeDialog } from '../../state/shell.ts';
import { DOTS_PER_INCH, pngOf } from './raster.ts';

export async function saveFigure(svg: string, stem: string, format: 'svg' | 'png'): Promise<void> {
  const path = await pick({ kind: 'save', title: 'Save the figure', name: `${stem}.${format}`, extensions: [format] });
  if (!path) return;
  const figure =
    format === 'svg' ? { format, text: svg } : { format, base64: await pngOf(svg), dotsPerInch: DOTS_PER_INCH };
  closeDialog();
  await runJob('saveFigure', { path, figure });
}
