import { listed } from '../count.ts';
import { quoted } from './draft.ts';
import { LINGUISTIC_TYPES } from './eaf-writer.ts';
import type { WritableFormat } from './format-list.ts';
import type { WriteHints } from './losses.ts';
import type { XmlElement } from './xml.ts';

/** What an ELAN file holds besides its tiers' labels, by name. */
export interface EafExtras {
  /** The names of the linked files. */
  media: string[];
  participants: string[];
  dependentTiers: string[];
  /** What no format that Juncture writes keeps. */
  others: [what: string, names: string[]][];
}

const MOST_NAMED = 4;

function fileNameOf(url: string): string {
  const name = url.split(/[/\\]/).at(-1) ?? '';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export function extrasOf(root: XmlElement): EafExtras {
  const values = (elements: XmlElement[], attribute: string): string[] => [
    ...new Set(elements.flatMap((element) => element.attribute(attribute) || [])),
  ];
  const tiers = root.all('TIER');
  const ownTypes = Object.values(LINGUISTIC_TYPES);
  const annotations = ['ALIGNABLE_ANNOTATION', 'REF_ANNOTATION'].flatMap((kind) =>
    root.all('TIER', 'ANNOTATION', kind),
  );
  return {
    media: values(root.all('HEADER', 'MEDIA_DESCRIPTOR'), 'MEDIA_URL').map(fileNameOf),
    participants: values(tiers, 'PARTICIPANT'),
    dependentTiers: values(
      tiers.filter((tier) => tier.attribute('PARENT_REF')),
      'TIER_ID',
    ),
    others: [
      ['tier types', values(tiers, 'LINGUISTIC_TYPE_REF').filter((type) => !ownTypes.includes(type))],
      ['controlled vocabularies', values(root.all('CONTROLLED_VOCABULARY'), 'CV_ID')],
      ['author and annotators', [...values([root], 'AUTHOR'), ...values(tiers, 'ANNOTATOR')]],
      ['languages', values([...tiers, ...annotations], 'LANG_REF')],
      ['secondary files', values(root.all('HEADER', 'LINKED_FILE_DESCRIPTOR'), 'LINK_URL').map(fileNameOf)],
      ['offsets of the media', values(root.all('HEADER', 'MEDIA_DESCRIPTOR'), 'TIME_ORIGIN').filter(Number)],
      [
        'lexicons and external references',
        [...values(root.all('LEXICON_REF'), 'NAME'), ...values(root.all('EXTERNAL_REF'), 'VALUE')],
      ],
      ['links between annotations', values(root.all('REF_LINK_SET'), 'LINK_SET_ID')],
      ['licences', root.all('LICENSE').map((licence) => licence.attribute('LICENSE_URL') || licence.text)],
    ],
  };
}

/** A sentence for each kind of extra that a file of this format, written with these hints, will lack. */
export function extrasLost(extras: EafExtras, format: WritableFormat, { media }: WriteHints): string[] {
  const isEaf = format === 'eaf';
  const kinds: EafExtras['others'] = [
    ['links to media', extras.media.filter((name) => !(isEaf && media && fileNameOf(media.url) === name))],
    ['participants', isEaf || format === 'srt' || format === 'vtt' ? [] : extras.participants],
    ['dependence of tiers on others', isEaf ? [] : extras.dependentTiers],
    ...extras.others,
  ];
  return kinds
    .filter(([, names]) => names.length > 0)
    .map(([what, names]) => `ELAN's ${what} will be lost: ${listed(names.map(quoted), MOST_NAMED)}.`);
}
