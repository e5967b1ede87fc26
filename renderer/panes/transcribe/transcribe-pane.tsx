import { type ReactElement, useEffect, useRef } from 'react';
import { isMostlyWithin, isOpen } from '../../../core/annotation/doubts.ts';
import { isDraft } from '../../../core/annotation/drafts.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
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
import { doubtsAt } from './drafting.ts';
import { MarkedText } from './marked-text.tsx';
import { FIELD_ID, focusField, listedUtterances, useTranscribing, utteranceAt } from './store.ts';
import { begin, followUser, goTo } from './transcribing.ts';
import { finishTyping, type } from './typing.ts';

const KEYS = [
  ['next', 'confirm, next'],
  ['doubtful', 'doubtful word'],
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
  const doubts = (tier.doubts ?? []).filter((doubt) => isOpen(doubt) && isMostlyWithin(doubt, utterance));
  const has = (reason: DoubtReason): boolean => doubts.some((doubt) => doubt.reason === reason);
  const facts = [speakerRowOf(tier).name, `${start.toFixed(1)} to ${end.toFixed(1)} s`];
  return (
    <div className="grow">
      {hasText(text) ? (
        <div className={isDraft(utterance) ? 'clipped ipa draft' : 'clipped ipa'}>
          <MarkedText text={text} doubts={doubtsAt(utterance)} />
        </div>
      ) : (
        <div className="muted">No text yet</div>
      )}
      <div className="muted small clipped">
        {isDraft(utterance) && <b>Draft · </b>}
        {isUnaligned && <b>Not aligned · </b>}
        {has('speaker') && <b>Unsure speaker · </b>}
        {has('overlap') && <b>Overlap · </b>}
        {facts.filter(Boolean).join(' · ')}
      </div>
    </div>
  );
}

function TextField({ current }: { current?: TierUtterance }): ReactElement {
  const language = useProject((state) => state.settings.language);
  const { typed, ahead } = useTranscribing();
  const marks = useRef<HTMLDivElement>(null);
  const text = typed ?? (current && hasText(current.text) ? current.text : '');
  const className = current && isDraft(current) && typed === null ? 'ipa draft' : 'ipa';
  const idle = ahead ? 'The next utterance is on its way' : 'Choose an utterance';
  return (
    <div className="marked-field">
      <div ref={marks} className={`marks ${className}`} dir="auto" aria-hidden>
        {current && <MarkedText text={text} doubts={doubtsAt(current, text)} />}
      </div>
      <textarea
        id={FIELD_ID}
        data-first
        data-undoes-project
        readOnly={!current && !ahead}
        className={className}
        data-phones={isPhonetic(speakerRowOf(current?.tier).language || language) || undefined}
        aria-label="What is said"
        placeholder={current ? `What ${speakerRowOf(current.tier).name || 'the speaker'} says` : idle}
        rows={3}
        dir="auto"
        spellCheck={false}
        value={text}
        onChange={({ target }) => type(target.value)}
        onClick={() => !current && listedUtterances().length > 0 && attempt(begin)}
        onBlur={() => finishTyping()}
        onScroll={({ currentTarget }) => marks.current?.scrollTo(0, currentTarget.scrollTop)}
      />
    </div>
  );
}

export function TranscribePane(): ReactElement {
  const grid = useEditor((state) => state.grid);
  const transcribing = useTranscribing();
  const { place, ahead } = transcribing;
  useEffect(followUser, []);
  const [listed, current] = [listedUtterances(grid), ahead ? undefined : utteranceAt(place, grid)];
  const unaligned = new Set(leftUnaligned(grid, transcribing));
  const drafts = listed.filter(isDraft);
  const finished = listed.filter((each) => hasText(each.text) && !isDraft(each) && !unaligned.has(each));
  return (
    <>
      <div className="pane-head">
        <div className="line">
          <Language utterance={current} />
        </div>
        <div className="line">
          <CommandButton id="find-utterances">Find utterances…</CommandButton>
          <CommandButton id="draft">Draft…</CommandButton>
          <CommandButton id="transcribe-draft">Draft one</CommandButton>
        </div>
        <TextField current={current} />
        <p className="key-hints muted small">
          {KEYS.map(([id, title]) => (
            <span key={id}>
              <Key id={`transcribe-${id}`} /> {title}
            </span>
          ))}
        </p>
      </div>
      {listed.length === 0 ? (
        <Empty>This recording has no utterances yet. Use the buttons above to find them, or to draft their text.</Empty>
      ) : (
        <>
          <List
            label="Utterances"
            items={listed}
            rowHeight={42}
            chosen={current ? listed.indexOf(current) : -1}
            onChoose={(utterance) => goTo(utterance)}
            onActivate={focusField}
            activatesOnClick
            row={(utterance) => <Row utterance={utterance} isUnaligned={unaligned.has(utterance)} />}
          />
          <div className="corpus-progress small muted">
            {finished.length} of {count(listed.length, 'utterance')} typed and aligned
            {drafts.length > 0 && `, ${count(drafts.length, 'draft')}`}
            {unaligned.size > 0 && (
              <CommandButton id="transcribe-catch-up">Align {count(unaligned.size, 'typed utterance')}</CommandButton>
            )}
          </div>
        </>
      )}
    </>
  );
}
