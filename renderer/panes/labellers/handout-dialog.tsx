import { type ReactElement, useState } from 'react';
import { count } from '../../../core/count.ts';
import { NUMBER_OPTIONS, USUAL_SEED } from '../../../core/options.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Field, NumberField } from '../../controls/fields.tsx';
import { formatLength } from '../../controls/format.ts';
import { List } from '../../controls/list.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useEditor } from '../../editor/store.ts';
import { FolderField } from '../../state/folder-field.tsx';
import { runJob } from '../../state/jobs.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { listedRecordings } from '../recordings/listing.ts';

const SAMPLE_SIZE = 50;

/** It offers the recordings that the list shows, so the list's filter narrows the choice. */
export function HandoutDialog(): ReactElement {
  const [listed] = useState(listedRecordings);
  const [ticked, setTicked] = useState(
    () => new Set(listed.filter(({ id }) => id === useEditor.getState().recording?.id)),
  );
  const [index, setIndex] = useState(-1);
  const [labeller, setLabeller] = useState('');
  const [picked, setPicked] = useState<string>();
  const [sample, setSample] = useState<{ size: number; seed: number }>();
  const name = labeller.trim();
  const purpose = `${sample ? 'sample' : 'handout'}${name && ` for ${name.replace(/[\\/:*?"<>|]/g, ' ')}`}`;
  const folder = picked ?? `${useProject.getState().folder} ${purpose}`;
  const toggle = (recording: (typeof listed)[number]): void =>
    setTicked(
      (old) => new Set(old.has(recording) ? [...old].filter((each) => each !== recording) : [...old, recording]),
    );
  const save = async (): Promise<void> => {
    const recordings = listed.filter((each) => ticked.has(each)).map(({ id }) => id);
    closeDialog();
    await runJob('handout', { recordings, folder, labeller: name || undefined, sample });
  };

  return (
    <Modal
      title="Hand out to a colleague"
      onClose={closeDialog}
      onSubmit={save}
      actions={
        <Button type="submit" look="primary" disabled={ticked.size === 0}>
          Hand out
        </Button>
      }
    >
      <Field label="For" hint="The boundaries that they check carry this name.">
        <input
          data-first
          placeholder="Your colleague’s name"
          value={labeller}
          onChange={(event) => setLabeller(event.target.value)}
        />
      </Field>
      <div className="line">
        <Checkbox
          label={`All ${listed.length} listed`}
          checked={ticked.size === listed.length}
          onChange={(isAll) => setTicked(new Set(isAll ? listed : []))}
        />
        <span className="spacer" />
        <span className="muted">
          {count(ticked.size, 'recording')} ·{' '}
          {formatLength([...ticked].reduce((sum, { duration }) => sum + duration, 0))}
        </span>
      </div>
      <div className="dialog-list">
        <List
          label="Recordings to hand out"
          items={listed}
          rowHeight={28}
          chosen={index}
          onChoose={(_, at) => setIndex(at)}
          onActivate={toggle}
          row={(recording) => (
            <>
              <div className="grow clipped">
                <Checkbox label={recording.name} checked={ticked.has(recording)} onChange={() => toggle(recording)} />
              </div>
              <span className="muted">{formatLength(recording.duration)}</span>
            </>
          )}
        />
      </div>
      <Checkbox
        label="Only a random sample of your checked speech, to measure reliability"
        checked={sample !== undefined}
        onChange={(isSample) => {
          setSample(isSample ? { size: SAMPLE_SIZE, seed: USUAL_SEED } : undefined);
          if (isSample && ticked.size <= 1) setTicked(new Set(listed));
        }}
      />
      {sample && (
        <>
          <NumberField
            label="Stretches"
            {...NUMBER_OPTIONS.sampleSize}
            step={1}
            value={sample.size}
            onChange={(size) => setSample({ ...sample, size })}
          />
          <NumberField
            label="Seed"
            {...NUMBER_OPTIONS.seed}
            step={1}
            value={sample.seed}
            onChange={(seed) => setSample({ ...sample, seed })}
          />
        </>
      )}
      <FolderField folder={folder} title="A new or empty folder" onChange={setPicked} />
      <p className="muted">
        {sample
          ? 'Your colleague gets the audio and the words of each stretch, with none of your boundaries and no proposals.'
          : 'Your colleague gets a project with the audio, the tiers, the dictionary and the model. You can both go on working.'}
      </p>
    </Modal>
  );
}
