import { type ReactElement, useEffect } from 'react';
import type { TierUtterance } from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { count } from '../../../core/count.ts';
import { isPhonetic } from '../../../core/phones/phonetic-words.ts';
import { Select } from '../../controls/fields.tsx';
import { Empty } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { speakerRowOf } from '../../editor/speaker.ts';
import { useEditor } from '../../editor/store.ts';
import { CommandButton, Key } from '../../state/commands/command-button.tsx';
import { useLanguageOptions } from '../../state/languages.ts';
import { attempt } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { saveRows } from '../speakers/actions.ts';
import { leftUnaligned } from './catch-up.ts';
import { FIELD_ID, focusField, listedUtterances, useTranscribing, utteranceAt } from './store.ts';
import { begin, followUser, goTo } from './transcribing.ts';
import { finishTyping, type } from './typing.ts';

const KEYS = [
  ['next', 'align, next'],
  ['replay', 'replay'],
  ['slowly', 'slowly'],
  ['skip', 'skip'],
  ['split', 'split'],
  ['join', 'join'],
  ['speaker', 'speaker'],
  ['remove', 'remove'],
];

/** The speaker's own language if they have one, and otherwise the project's. */
function Language({ utterance }: { utterance?: TierUtterance }): ReactElement {
  const { language: common } = useProject((state) => state.settings);
  const row = speakerRowOf(utterance?.tier);
  const languages = useLanguageOptions(common, row.language);
  return (
    <Select
      className="grow"
      aria-label={row.language ? `Language of ${row.name}` : 'Language of the text'}
      value={row.language || common}
      options={row.language ? languages : [['phones', 'The text is phones'], ...languages]}
      onChange={(language) => (row.language ? saveRows([{ ...row, language }]) : saveSettings({ language }))}
    />
  );
}

function Row({ utterance, isUnaligned }: { utterance: TierUtterance; isUnaligned: boolean }): ReactElement {
  const { tier, start, end, text } = utterance;
  const facts = [speakerRowOf(tier).name, `${start.toFixed(1)} to ${end.toFixed(1)} s`];
  return (
    <div className="grow">
      <div className={hasText(text) ? 'clipped ipa' : 'muted'}>{hasText(text) ? text : 'No text yet'}</div>
      <div className="muted small clipped">
        {isUnaligned && <b>Not aligned · </b>}
        {facts.filter(Boolean).join(' · ')}
      </div>
    </div>
  );
}

export function TranscribePane(): ReactElement {
  const grid = useEditor((state) => state.grid);
  const language = useProject((state) => state.settings.language);
  const transcribing = useTranscribing();
  const { place, typed, ahead } = transcribing;
  useEffect(followUser, []);
  const [listed, current] = [listedUtterances(grid), ahead ? undefined : utteranceAt(place, grid)];
  const unaligned = new Set(leftUnaligned(grid, transcribing));
  const idle = ahead ? 'The next utterance is on its way' : 'Choose an utterance';
  return (
    <>
      <div className="pane-head">
        <div className="line">
          <Language utterance={current} />
          <CommandButton id="find-utterances">Find utterances…</CommandButton>
        </div>
        <textarea
          id={FIELD_ID}
          data-first
          data-undoes-project
          readOnly={!current && !ahead}
          className="ipa"
          data-phones={isPhonetic(speakerRowOf(current?.tier).language || language) || undefined}
          aria-label="What is said"
          placeholder={current ? `What ${speakerRowOf(current.tier).name || 'the speaker'} says` : idle}
          rows={3}
          dir="auto"
          spellCheck={false}
          value={typed ?? (current && hasText(current.text) ? current.text : '')}
          onChange={({ target }) => type(target.value)}
          onClick={() => !current && listed.length > 0 && attempt(begin)}
          onBlur={() => finishTyping()}
        />
        <p className="key-hints muted small">
          {KEYS.map(([id, title]) => (
            <span key={id}>
              <Key id={`transcribe-${id}`} /> {title}
            </span>
          ))}
        </p>
      </div>
      {listed.length === 0 ? (
        <Empty>This recording has no utterances yet. Have them found, above.</Empty>
      ) : (
        <>
          <List
            label="Utterances"
            items={listed}
            rowHeight={42}
            chosen={current ? listed.indexOf(current) : -1}
            onChoose={goTo}
            onActivate={focusField}
            activatesOnClick
            row={(utterance) => <Row utterance={utterance} isUnaligned={unaligned.has(utterance)} />}
          />
          <div className="corpus-progress small muted">
            {listed.filter(({ text }) => hasText(text)).length - unaligned.size} of {count(listed.length, 'utterance')}{' '}
            typed and aligned
            {unaligned.size > 0 && (
              <CommandButton id="transcribe-catch-up">Align {count(unaligned.size, 'typed utterance')}</CommandButton>
            )}
          </div>
        </>
      )}
    </>
  );
}
