import type { ReactElement } from 'react';
import { useState } from 'react';
import { count } from '../../../core/count.ts';
import { json, projectRoutes } from '../../api/client.ts';
import { Button } from '../../controls/buttons.tsx';
import { SavedText } from '../../controls/fields.tsx';
import { Empty, Fault } from '../../controls/layout.tsx';
import { List } from '../../controls/list.tsx';
import { openToken } from '../../editor/open-token.ts';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { allSaved } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { saveSettings, sync } from '../../state/sync.ts';
import { useAnswer } from '../../state/use-answer.ts';
import type { ListedPlace } from './actions.ts';
import { decide, playAround } from './actions.ts';

const STATES: Record<ListedPlace['state'], string> = { unheard: 'Not heard yet', masked: 'Masked', kept: 'Not masked' };
const REACHES = { doubtful: 'widened to sure neighbours', unaligned: 'the whole utterance' };

const isSame = (a: ListedPlace, b?: ListedPlace): boolean =>
  a.recording === b?.recording && a.tier === b.tier && a.word.start === b.word.start;

function Row({ place }: { place: ListedPlace }): ReactElement {
  const { before, text, after, replacement, state, reach, recordingName, start, end } = place;
  return (
    <div className="grow">
      <div className="concordance ipa">
        <span className="muted">
          <span>{before}</span>
        </span>
        <b>{text || replacement}</b>
        <span className="muted clipped">{after}</span>
      </div>
      <div className="muted small clipped">
        {state === 'unheard' ? <b>{STATES[state]}</b> : STATES[state]} · {(end - start).toFixed(1)} s
        {reach && state === 'unheard' && `, ${REACHES[reach]}`} · {recordingName}
      </div>
    </div>
  );
}

export function MasksPane(): ReactElement {
  const { secrets, wordTier } = useProject((state) => state.settings);
  const revision = useProject((state) => state.revision);
  const [chosen, setChosen] = useState<ListedPlace>();
  const { value: places = [], error } = useAnswer([secrets, wordTier, revision], async () => {
    await allSaved();
    return json(projectRoutes.corpus.masks.$get(inProject()));
  });
  const index = places.findIndex((place) => isSame(place, chosen));
  const choose = (place: ListedPlace): Promise<void> => {
    setChosen(place);
    return openToken(place);
  };
  const settle = async (verdict: 'mask' | 'keep'): Promise<void> => {
    if (index < 0) return;
    await decide(places[index], verdict);
    if (places[index + 1]) await choose(places[index + 1]);
    await allSaved();
    await sync();
  };
  const unheard = places.filter(({ state }) => state === 'unheard').length;
  return (
    <>
      <div className="pane-head">
        <SavedText
          data-first
          className="ipa"
          aria-label="Words to mask"
          placeholder={'Words to mask, one on each line:\nAnna, Annie\nNorth End = [village]\nMüller*'}
          rows={4}
          value={secrets}
          onSave={(text) => saveSettings({ secrets: text })}
        />
        <div className="line wrapping">
          <Button disabled={index < 0} title="Enter, in the list" onPress={() => settle('mask')}>
            Mask it
          </Button>
          <Button disabled={index < 0} title="Delete, in the list" onPress={() => settle('keep')}>
            Do not mask
          </Button>
          <Button
            disabled={index < 0}
            title="What is still heard on either side"
            onPress={() => playAround(places[index])}
          >
            Play around
          </Button>
          <CommandButton id="mask-selection">Mask the selection</CommandButton>
        </div>
        <Fault error={error} />
      </div>
      {places.length === 0 ? (
        <Empty>
          List the names and other words that must not be shared, or select a stretch and mask it. Your recordings stay
          as they are.
        </Empty>
      ) : (
        <List
          label="Places to mask"
          items={places}
          rowHeight={42}
          chosen={index}
          onChoose={choose}
          onActivate={() => settle('mask')}
          onDelete={() => settle('keep')}
          row={(place) => <Row place={place} />}
        />
      )}
      <div className="line pane-foot">
        <span className="grow muted" aria-live="polite">
          {count(places.length, 'place')}, {unheard} not heard
        </span>
        <CommandButton id="masked-copies">Export copies…</CommandButton>
      </div>
    </>
  );
}
