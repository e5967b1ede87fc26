import { type ReactElement, useState } from 'react';
import { isPhonetic, UNDETERMINED } from '../../../core/phones/phonetic-words.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Field, SavedText, Select } from '../../controls/fields.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useLanguageOptions } from '../../state/languages.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { saveSettings } from '../../state/sync.ts';
import { draft } from './drafting.ts';
import { SpeakerCountField } from './speaker-count.tsx';

const FIND = '';

export function DraftDialog(): ReactElement {
  const { settings, hasLanguage } = useProject();
  const isWritten = (code: string): boolean => !isPhonetic(code) && code !== UNDETERMINED;
  const [language, setLanguage] = useState(hasLanguage && isWritten(settings.language) ? settings.language : FIND);
  const [again, setAgain] = useState(false);
  const languages = useLanguageOptions(settings.language).filter(([code]) => isWritten(code));
  const start = (all: boolean): Promise<void> => {
    closeDialog();
    if (language !== FIND) saveSettings({ language });
    return draft(all, { again, findLanguage: language === FIND });
  };
  return (
    <Modal
      title="Draft the text"
      onClose={closeDialog}
      onSubmit={() => start(false)}
      actions={
        <>
          <Button onPress={() => start(true)}>All recordings</Button>
          <Button type="submit" look="primary">
            This recording
          </Button>
        </>
      }
    >
      <Field label="Language" hint="A speaker who has a language in the table of speakers keeps it.">
        <Select value={language} options={[[FIND, 'Find it from the speech'], ...languages]} onChange={setLanguage} />
      </Field>
      <SpeakerCountField />
      <Field
        label="Names and local words"
        hint="The recogniser is told that these words may occur, and how they are spelled."
      >
        <SavedText rows={2} value={settings.prompt} onSave={(prompt) => saveSettings({ prompt })} />
      </Field>
      <Checkbox label="Replace earlier drafts too" checked={again} onChange={setAgain} />
      <p className="muted small">
        A speech recogniser writes each utterance that has no text, on this computer. What you have typed or confirmed
        stays, and you can correct the first utterances while it goes on.
      </p>
    </Modal>
  );
}
