// The one question whether `A` of one recording is `A` of another.
import { type ReactElement, useMemo } from 'react';
import { sharedCodes } from '../../../core/corpus/people.ts';
import { Button } from '../../controls/buttons.tsx';
import { Select } from '../../controls/fields.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { saySameSpeakers } from './actions.ts';

const MOST_NAMED = 4;

function useSharedCodes(): string[] {
  const recordings = useProject((state) => state.recordings);
  const settings = useProject((state) => state.settings);
  return useMemo(() => sharedCodes(settings, recordings.values()), [recordings, settings]);
}

function listed(codes: readonly string[]): string {
  const named = codes.length > MOST_NAMED ? [...codes.slice(0, MOST_NAMED - 1), 'others'] : codes;
  return new Intl.ListFormat('en-GB').format(named);
}

const question = ([first]: readonly string[]): string => `Is ${first} the same person in every recording?`;
const reason = (codes: readonly string[]): string =>
  `Several recordings have ${codes.length > 1 ? 'speakers' : 'a speaker'} called ${listed(codes)}.`;

function Answers({ onAnswered }: { onAnswered?(): unknown }): ReactElement {
  const answer = (sameSpeakers: 'same' | 'different'): unknown => {
    saySameSpeakers(sameSpeakers);
    return onAnswered?.();
  };
  return (
    <>
      <Button onPress={() => answer('same')}>The same people</Button>
      <Button data-first look="primary" onPress={() => answer('different')}>
        Different people
      </Button>
    </>
  );
}

export function SameSpeakersDialog({ goOn }: { goOn(): unknown }): ReactElement {
  const codes = useSharedCodes();
  const closeAndGoOn = (): unknown => {
    closeDialog();
    return goOn();
  };
  return (
    <Modal title={question(codes)} onClose={closeDialog} actions={<Answers onAnswered={closeAndGoOn} />}>
      <p>{reason(codes)} The answer decides whose vowels are charted, normalised and measured together.</p>
      <p className="muted">
        You are asked only once. Under Speakers you can change the answer, and name or merge people.
      </p>
    </Modal>
  );
}

/** In the table of speakers: the question, or the answer that was given. */
export function SameSpeakersLine(): ReactElement | null {
  const codes = useSharedCodes();
  const sameSpeakers = useProject((state) => state.settings.sameSpeakers);
  if (codes.length === 0) return null;
  if (sameSpeakers === 'ask')
    return (
      <div className="banner">
        <span className="grow">
          {reason(codes)} {question(codes)}
        </span>
        <Answers />
      </div>
    );
  return (
    <div className="toolbar spacious">
      <Select
        aria-label="Whether speakers of one label are the same"
        value={sameSpeakers}
        options={[
          ['different', `${listed(codes)}: different people in each recording`],
          ['same', `${listed(codes)}: the same people in every recording`],
        ]}
        onChange={saySameSpeakers}
      />
    </div>
  );
}
