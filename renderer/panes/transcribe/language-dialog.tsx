import { type ReactElement, useState } from 'react';
import { languageOfText, splitLanguage } from '../../../core/phones/language-marks.ts';
import { PHONETIC, UNDETERMINED } from '../../../core/phones/phonetic-words.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field, Select } from '../../controls/fields.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useLanguageOptions } from '../../state/languages.ts';
import { closeDialog } from '../../state/shell.ts';
import { selectedSpeech, setLanguageOfUtterance, setLanguageOfWord } from './language.ts';

/** Marks a word or an utterance as of another language than its speaker's, and aligns it so. */
export function LanguageDialog(): ReactElement {
  const [{ word, utterance }] = useState(selectedSpeech);
  const [language, setLanguage] = useState(
    splitLanguage(word?.text ?? '').language ?? languageOfText(utterance?.text ?? '') ?? '',
  );
  const languages = useLanguageOptions(language).filter(([code]) => code !== PHONETIC && code !== UNDETERMINED);
  const apply = (toWord: boolean): unknown => {
    closeDialog();
    if (toWord && word) return setLanguageOfWord(word, language || undefined);
    return utterance && setLanguageOfUtterance(utterance, language || undefined);
  };
  return (
    <Modal
      title={word ? `Language of “${splitLanguage(word.text).bare}”` : 'Language of the utterance'}
      onClose={closeDialog}
      onSubmit={() => apply(true)}
      actions={
        <>
          {word && utterance && <Button onPress={() => apply(false)}>The whole utterance</Button>}
          <Button type="submit" look="primary">
            {word ? 'This word' : 'This utterance'}
          </Button>
        </>
      }
    >
      <Field label="Language">
        <Select data-first value={language} options={[['', 'The speaker’s'], ...languages]} onChange={setLanguage} />
      </Field>
      <p className="muted">
        The selected text is pronounced in that language, and aligned again. You can also type the marks: word@s:de for
        a word, and [- de] at the start of an utterance.
      </p>
    </Modal>
  );
}
