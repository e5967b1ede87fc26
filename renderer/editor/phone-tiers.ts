import { speakerOfTier } from '../../core/annotation/speaker-tiers.ts';
import { notify } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { EDITOR_INPUT_ID } from '../state/shell.ts';
import { useXsampa } from '../state/xsampa.ts';
import { selectedTier } from './store.ts';

const PHONE_TIER = /(^|[^a-z])(phon[a-z]*|segments?|syllables?|vowels?|consonants?|ipa|(x-?)?sampa|mau|kan)([^a-z]|$)/i;

/** Whether a tier's labels are phones, going by the project's settings, the tier's name, or the user's word. */
export function holdsPhones(name: string): boolean {
  const { phoneTier, proposalTier } = useProject.getState().settings;
  const speaker = speakerOfTier(name);
  const plain = speaker === '' ? name : name.slice(speaker.length + ' - '.length);
  return (
    [phoneTier, proposalTier, ...useXsampa.getState().alsoIn].some((each) => each === name || each === plain) ||
    PHONE_TIER.test(plain)
  );
}

export function toggleXsampa(): void {
  const { isOn, alsoIn } = useXsampa.getState();
  const name = selectedTier()?.name;
  useXsampa.setState({ isOn: !isOn });
  if (isOn || name === undefined || holdsPhones(name) || document.activeElement?.id !== EDITOR_INPUT_ID) return;
  notify(`X-SAMPA is on wherever phones are typed. Juncture does not count tier “${name}” as a tier of phones.`, {
    action: { title: 'It does', run: () => useXsampa.setState({ alsoIn: [...alsoIn, name] }) },
  });
}
