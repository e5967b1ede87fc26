import type { Extras } from './draft.ts';
import { OWN_TYPES } from './eaf-declarations.ts';
import { fileNameOf } from './eaf-media.ts';
import type { XmlElement } from './xml.ts';

export const PARTICIPANTS = "ELAN's participants";

/** What an ELAN file holds besides its tiers' labels. */
export function extrasOf(root: XmlElement): Extras {
  const values = (elements: XmlElement[], attribute: string): string[] => [
    ...new Set(elements.flatMap((element) => element.attribute(attribute) || [])),
  ];
  const tiers = root.all('TIER');
  const media = root.all('HEADER', 'MEDIA_DESCRIPTOR');
  const ownTypes = Object.values(OWN_TYPES);
  const annotations = ['ALIGNABLE_ANNOTATION', 'REF_ANNOTATION'].flatMap((kind) =>
    root.all('TIER', 'ANNOTATION', kind),
  );
  return {
    "ELAN's links to media": values(media, 'MEDIA_URL').map(fileNameOf),
    [PARTICIPANTS]: values(tiers, 'PARTICIPANT'),
    "ELAN's dependence of tiers on others": values(
      tiers.filter((tier) => tier.attribute('PARENT_REF')),
      'TIER_ID',
    ),
    "ELAN's tier types": values(tiers, 'LINGUISTIC_TYPE_REF').filter((type) => !ownTypes.includes(type)),
    "ELAN's controlled vocabularies": values(root.all('CONTROLLED_VOCABULARY'), 'CV_ID'),
    "ELAN's author and annotators": [...values([root], 'AUTHOR'), ...values(tiers, 'ANNOTATOR')],
    "ELAN's languages": values([...tiers, ...annotations], 'LANG_REF'),
    "ELAN's secondary files": values(root.all('HEADER', 'LINKED_FILE_DESCRIPTOR'), 'LINK_URL').map(fileNameOf),
    "ELAN's offsets of the media": values(media, 'TIME_ORIGIN').filter(Number),
    "ELAN's lexicons and external references": [
      ...values(root.all('LEXICON_REF'), 'NAME'),
      ...values(root.all('EXTERNAL_REF'), 'VALUE'),
    ],
    "ELAN's links between annotations": values(root.all('REF_LINK_SET'), 'LINK_SET_ID'),
    "ELAN's licences": root.all('LICENSE').map((licence) => licence.attribute('LICENSE_URL') || licence.text),
  };
}
