import { type ReactElement, useState } from 'react';
import type { Hit, Query } from '../../../core/corpus/search.ts';
import { count } from '../../../core/count.ts';
import { trigraphsToUnicode } from '../../../core/formats/trigraphs.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Select } from '../../controls/fields.tsx';
import { Empty, Fault } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { openToken } from '../../editor/open-token.ts';
import { holdsPhones } from '../../editor/phone-tiers.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { runJob } from '../../state/jobs.ts';
import { inProject, useProject } from '../../state/project.ts';
import { SpeakerSelect } from '../../state/speaker-select.tsx';
import { useWhoIsWho } from '../../state/speakers.ts';
import { tierOptions, useTierNames } from '../../state/tier-names.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { startReview } from '../review/queue.ts';
import { asksAnything, type Form, useForm } from './form.ts';

const PAGE_HITS = 200;
const MODES: [Query['mode'], string][] = [
  ['is', 'is'],
  ['contains', 'contains'],
  ['pattern', 'matches pattern'],
];

function change(changed: Partial<Form>): void {
  useForm.setState({ ...changed, pages: 1 });
}

function SearchForm(): ReactElement {
  const form = useForm();
  const names = useTierNames();
  const phones = form.tier === '' || holdsPhones(form.tier) ? form.mode : undefined;
  const text = (key: 'label' | 'before' | 'after' | 'word', label: string): ReactElement => (
    <input
      className="grow ipa"
      data-first={key === 'label' || undefined}
      data-phones={key === 'word' ? undefined : phones}
      aria-label={label}
      placeholder={label}
      spellCheck={false}
      value={form[key]}
      onChange={(event) => change({ [key]: event.target.value })}
    />
  );
  const ms = (key: 'leastMs' | 'mostMs', label: string): ReactElement => (
    <input
      className="grow"
      type="number"
      min={0}
      aria-label={label}
      placeholder={label}
      value={form[key] ?? ''}
      onChange={({ target }) => change({ [key]: target.valueAsNumber >= 0 ? target.valueAsNumber : null })}
    />
  );
  return (
    <>
      <div className="line">
        <Select
          className="grow"
          aria-label="Tier"
          value={form.tier}
          options={[['', 'Any tier'], ...tierOptions(names, form.tier)]}
          onChange={(tier) => change({ tier })}
        />
        <Select
          className="grow"
          aria-label="How to match"
          value={form.mode}
          options={MODES}
          onChange={(mode) => change({ mode })}
        />
      </div>
      <SpeakerSelect value={form.speaker} onChange={(speaker) => change({ speaker })} />
      <div className="line">
        {text('before', 'Preceding')}
        {text('label', 'Label')}
        {text('after', 'Following')}
      </div>
      <div className="line">
        {text('word', 'In word')}
        {ms('leastMs', 'From ms')}
        {ms('mostMs', 'To ms')}
      </div>
      <div className="line">
        <Checkbox
          label="Replace"
          checked={form.replacement !== null}
          onChange={(on) => change({ replacement: on ? '' : null })}
        />
        {form.replacement !== null && (
          <input
            className="grow ipa"
            data-phones={phones}
            aria-label="Replace with"
            placeholder={form.mode === 'pattern' ? 'With; $1 is the first group' : 'With'}
            spellCheck={false}
            value={form.replacement}
            onChange={(event) => change({ replacement: event.target.value })}
          />
        )}
      </div>
    </>
  );
}

const shown = (labels: string[]): string => labels.map((label) => trigraphsToUnicode(label) || '·').join(' ');

function Concordance({ hit }: { hit: Hit & { becomes: string | null } }): ReactElement {
  return (
    <div className="grow">
      <div className="concordance ipa">
        <span className="muted">
          <span>{shown(hit.before)}</span>
        </span>
        <b>{hit.becomes === null ? shown([hit.label]) : `${shown([hit.label])} → ${shown([hit.becomes])}`}</b>
        <span className="muted clipped">{shown(hit.after)}</span>
      </div>
      <div className="muted small clipped">
        {[hit.recordingName, hit.tierName, hit.word, `${Math.round(1000 * (hit.end - hit.start))} ms`]
          .filter(Boolean)
          .join(' · ')}
      </div>
    </div>
  );
}

export function SearchPane(): ReactElement {
  const { replacement, pages, ...asked } = useForm();
  const wordTier = useProject((state) => state.settings.wordTier);
  const revision = useProject((state) => state.revision);
  const [chosen, setChosen] = useState<Hit>();
  const query = { ...asked, wordTier };
  const isAsked = asksAnything(query);
  const request = { query, replacement, limit: pages * PAGE_HITS };
  const { value: found, error } = useAnswer([request, revision, useWhoIsWho()], async () =>
    isAsked ? json(projectRoutes.corpus.search.$post({ ...inProject(), json: request })) : undefined,
  );
  return (
    <>
      <div className="pane-head">
        <SearchForm />
        <Fault error={error} />
        {found && (
          <div className="line">
            <span className="grow muted" aria-live="polite">
              {count(found.total, 'hit')} in {count(found.recordings, 'recording')}
            </span>
            {replacement === null ? (
              <Button
                disabled={found.total === 0}
                title="Review the doubtful edges of these hits"
                onPress={() => startReview({ scope: null, query })}
              >
                Review hits
              </Button>
            ) : (
              <Button
                look="primary"
                disabled={found.total === 0}
                onPress={() => runJob('replace', { query, replacement })}
              >
                Replace all
              </Button>
            )}
          </div>
        )}
      </div>
      {found && found.total > 0 ? (
        <>
          <List
            label="Hits"
            items={found.hits}
            rowHeight={42}
            chosen={found.hits.findIndex(({ tier, start }) => tier === chosen?.tier && start === chosen.start)}
            onChoose={(hit) => {
              setChosen(hit);
              return openToken(hit);
            }}
            onNearEnd={() => found.hits.length === request.limit && useForm.setState({ pages: pages + 1 })}
            row={(hit) => <Concordance hit={hit} />}
          />
          <div className="line pane-foot">
            <CommandButton id="hits-tokens">Side by side</CommandButton>
            <span className="spacer" />
            <CommandButton id="save-hits">WAV…</CommandButton>
            <CommandButton id="list-hits">CSV…</CommandButton>
          </div>
        </>
      ) : (
        <Empty>
          {isAsked
            ? 'Nothing matches.'
            : 'Search every tier of the corpus by label, neighbours, word or duration. A click on a hit opens and plays it.'}
        </Empty>
      )}
    </>
  );
}
