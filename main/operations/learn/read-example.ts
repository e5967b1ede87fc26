import { basename } from 'node:path';
import { intervalTier } from '../../../core/annotation/annotation.ts';
import { checkedSpans } from '../../../core/annotation/checked.ts';
import { importTiers } from '../../../core/annotation/exchange.ts';
import { leftOutAsUnsaid, readUnsaid } from '../../../core/annotation/unsaid.ts';
import { InputError } from '../../../core/errors.ts';
import { readAnnotationFile } from '../../files/annotation.ts';
import type { FoundRecording } from '../../files/corpus.ts';
import type { Example } from './pieces.ts';

/** What there is to learn from the tier `name` in the files beside a recording: the same as if a project imported it. */
export async function readExample(
  { audioPath, annotationPaths }: FoundRecording,
  name: string,
  channel?: number,
): Promise<{ example: Example; warnings: string[] }> {
  if (annotationPaths.length === 0)
    throw new InputError(`${audioPath}: there is no TextGrid of the same name to learn from.`);
  const names: string[] = [];
  for (const path of annotationPaths) {
    const { annotation, warnings } = await readAnnotationFile(path);
    const found = intervalTier(annotation, name);
    names.push(...annotation.tiers.map((tier) => `"${tier.name}"`));
    if (!found) continue;
    const extent = { start: found.items[0].start, end: found.items[found.items.length - 1].end };
    const [tier] = importTiers({ ...extent, tiers: [found] }, extent, 0).tiers;
    const isUnsaid = readUnsaid(annotation).unsaid.testFor(name);
    const leftOut = leftOutAsUnsaid(found.items.filter((item) => item.text !== '' && isUnsaid(item)).length);
    return {
      example: { audioPath, channel, spans: checkedSpans(extent, tier, true, isUnsaid) },
      warnings: leftOut ? [...warnings, `${basename(path)}: ${leftOut}`] : warnings,
    };
  }
  throw new InputError(
    `${basename(annotationPaths[0])}: there is no interval tier "${name}". Its tiers are ${names.join(', ')}; choose one with --tier.`,
  );
}
