import { type ReactElement, useState } from 'react';
import { textInLanguage } from '../../../core/phones/language-marks.ts';
import { foldWord } from '../../../core/phones/spelling.ts';
import type { Pronounced } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field } from '../../controls/fields.tsx';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { closeDialog, type WordToPronounce } from '../../state/shell.ts';
import { repronounce } from './actions.ts';
import { usePronounced } from './use-pronounced.ts';

const SOURCES: Record<Pronounced['source'], string> = {
  dictionary: 'From your dictionary or corrections:',
  letters: 'By your table of letters:',
  phonetic: 'As it is written:',
  cmudict: 'From CMUdict:',
  espeak: 'Guessed from the spelling:',
  noise: 'Taken for a noise:',
  unknown: 'Nothing is known of its sound.',
};

export function PronunciationDialog({
  word,
  language,
  tierLanguage,
  ownDictionary,
  marked,
  token,
}: WordToPronounce): ReactElement {
  const { value: words, error } = usePronounced(textInLanguage(token?.phrase ?? word, marked), {
    language,
    tierLanguage,
    ownDictionary,
  });
  const entry = words?.find((each) => foldWord(each.word) === foldWord(word));
  const offered = entry?.source === 'unknown' ? [] : (entry?.variants.map((labels) => labels.join(' ')) ?? []);
  const [typed, setTyped] = useState(token?.phones);
  const phones = typed ?? offered[0] ?? '';
  const isBlank = phones.trim() === '';
  const change = (scope: 'token' | 'everywhere'): Promise<void> => {
    closeDialog();
    return repronounce({ word, token }, phones, scope);
  };
  return (
    <Modal
      title={`Pronunciation of “${word}”`}
      onClose={closeDialog}
      onSubmit={() => change(token ? 'token' : 'everywhere')}
      actions={
        <>
          {token && (
            <Button disabled={isBlank} onPress={() => change('everywhere')}>
              Change everywhere
            </Button>
          )}
          <Button type="submit" look="primary" disabled={isBlank}>
            {token ? 'Change this token' : 'Change everywhere'}
          </Button>
        </>
      }
    >
      <Field label="Phones">
        <input
          data-first
          data-phones
          className="ipa"
          spellCheck={false}
          placeholder="With spaces between: IPA, X-SAMPA or ARPAbet"
          value={phones}
          onChange={(event) => setTyped(event.target.value)}
        />
      </Field>
      <Fault error={error} />
      {entry && <p className="muted">{[SOURCES[entry.source], entry.cause].join(' ')}</p>}
      <div className="line wrapping">
        {offered.map((variant) => (
          <Button key={variant} className="ipa" aria-pressed={variant === phones} onPress={() => setTyped(variant)}>
            {variant}
          </Button>
        ))}
      </div>
      <p className="muted">
        The word is realigned with its neighbours. A change everywhere also holds for what you align later, and leaves
        alone the other tokens whose phones you have typed or checked.
      </p>
    </Modal>
  );
}
