import type { ReactElement } from 'react';
import { hasEditedUtterances } from '../../../core/annotation/speaker-edits.ts';
import { tierNamed } from '../../../core/annotation/tier.ts';
import { freeTierName } from '../../../core/annotation/tier-edits.ts';
import { utterancesOf } from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { isPhonetic, PHONES } from '../../../core/phones/phonetic-words.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field, SavedText, Select } from '../../controls/fields.tsx';
import { Empty, Section } from '../../controls/layout.tsx';
import { Line } from '../../controls/line.tsx';
import { setFields } from '../../editor/edit.ts';
import { useEditor } from '../../editor/store.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { useLanguageOptions } from '../../state/languages.ts';
import { useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { PronunciationsSection } from '../pronunciations/pronunciations-section.tsx';
import { align, readTextAs, useGuesses } from './actions.ts';
import { EncodingField } from './encoding-field.tsx';

function Targets(): ReactElement {
  const { wordTier, phoneTier, language } = useProject((state) => state.settings);
  const grid = useEditor((state) => state.grid);
  const isTaken = tierNamed(grid, phoneTier)?.marks.some(({ typed, state }) => typed && state === 'imported');
  const free = (name: string): string =>
    freeTierName(
      grid.tiers.map((tier) => tier.name),
      name,
    );
  return (
    <>
      {language !== PHONES && (
        <Field label="Words into">
          <Line label="Words into" value={wordTier} onDone={(name) => name && saveSettings({ wordTier: name })} />
        </Field>
      )}
      <Field label="Phones into">
        <Line label="Phones into" value={phoneTier} onDone={(name) => name && saveSettings({ phoneTier: name })} />
      </Field>
      {isTaken && (
        <div className="note small">
          <p>This tier has labels from a file, which alignment leaves alone.</p>
          <Button onPress={() => saveSettings({ wordTier: free(wordTier), phoneTier: free(phoneTier) })}>
            Align into new tiers
          </Button>
        </div>
      )}
    </>
  );
}

export function TextPanel(): ReactElement {
  const recording = useEditor((state) => state.recording);
  const grid = useEditor((state) => state.grid);
  const { language, textTier, wordTier, phoneTier } = useProject((state) => state.settings);
  const languages = useLanguageOptions(language);
  const key = useProject((state) => state.key);
  const guesses = useGuesses();
  const guessed = guesses.project === key ? guesses.words : [];
  if (!recording) return <Empty>Choose a recording.</Empty>;
  const tierNames = grid.tiers
    .filter(({ kind, labeller, name }) => kind === 'interval' && labeller === null && name !== phoneTier)
    .map(({ name }) => name);
  const hasTranscript = recording.transcript.trim() !== '';
  const isOverruled = textTier === '' && hasTranscript && hasEditedUtterances(grid);
  const uttered = (): string[] => utterancesOf(grid, { wordTier, phoneTier }).map((each) => each.text);
  const text =
    textTier === ''
      ? hasTranscript && !isOverruled
        ? recording.transcript
        : uttered().filter(hasText).join(' ')
      : (tierNamed(grid, textTier)
          ?.marks.map((mark) => mark.text)
          .join(' ') ?? '');
  return (
    <div className="scrolling">
      <Section title="Align">
        <Field label="Language">
          <Select
            value={language}
            options={[['phones', 'The text is phones'], ...languages]}
            onChange={(code) => readTextAs({ language: code })}
          />
        </Field>
        <EncodingField />
        <Field label="Text from">
          <Select
            value={textTier}
            options={[...new Set(['', ...tierNames, textTier])].map((name) => [
              name,
              name === '' ? 'Transcript' : `Tier ${name}`,
            ])}
            onChange={(name) => saveSettings({ textTier: name })}
          />
        </Field>
        {textTier === '' && (
          <SavedText
            key={recording.id}
            data-first
            className="ipa"
            data-phones={isPhonetic(language) || undefined}
            aria-label="Transcript"
            placeholder={
              language === PHONES ? 'Phones with spaces between: IPA, X-SAMPA or ARPAbet' : 'Type or paste what is said'
            }
            rows={5}
            value={recording.transcript}
            onSave={(transcript, was) => setFields(recording.id, { transcript }, { transcript: was })}
          />
        )}
        {textTier === '' && !hasTranscript && text !== '' && (
          <p className="note small">This recording’s text is in its tiers of utterances, so those are aligned.</p>
        )}
        {isOverruled && (
          <div className="note small">
            <p>You have edited this recording’s utterances, so they are aligned in place of the transcript.</p>
            <Button onPress={() => align('transcript')}>Align the transcript instead</Button>
          </div>
        )}
        <Targets />
        <CommandButton id="align" look="primary">
          Align this recording
        </CommandButton>
        <div className="line even">
          <CommandButton id="align-selection">Selection…</CommandButton>
          <CommandButton id="align-all">All recordings</CommandButton>
        </div>
      </Section>
      {language !== PHONES && <PronunciationsSection text={[text, ...guessed].join('\n')} />}
    </div>
  );
}
