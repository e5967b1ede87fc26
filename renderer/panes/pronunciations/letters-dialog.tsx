import { type ReactElement, useMemo, useState } from 'react';
import { count } from '../../../core/count.ts';
import { messageOf } from '../../../core/errors.ts';
import { LetterTable } from '../../../core/phones/letter-table.ts';
import { tokenise } from '../../../core/phones/transcript.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field } from '../../controls/fields.tsx';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { readLetters } from './actions.ts';

const TRIED_WORDS = 6;

function tableOf(text: string): { table?: LetterTable; error?: string } {
  try {
    return { table: new LetterTable(text) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** What a table makes of some words. */
function Trial({ table, text }: { table: LetterTable; text: string }): ReactElement {
  const words = tokenise(text, { isListed: (word) => table.spellsSigns(word) }).filter(({ noise }) => !noise);
  const read = words.map((word) => table.read(word.text));
  const lacking = [...new Set(read.flatMap((each) => each.lacking))];
  return (
    <div className="note" aria-live="polite">
      <p className="ipa">{read.map(({ variants }) => variants[0]?.phones.join(' ') ?? 'spn').join('  |  ')}</p>
      {lacking.length > 0 && (
        <p className="doubtful">
          The table lacks {count(lacking.length, 'letter')}: <span className="ipa">{lacking.join(' ')}</span>
        </p>
      )}
    </div>
  );
}

export function LettersDialog(): ReactElement {
  const [letters, setLetters] = useState(useProject.getState().settings.letters);
  const [tried, setTried] = useState(() =>
    (useEditor.getState().recording?.transcript ?? '').trim().split(/\s+/, TRIED_WORDS).join(' '),
  );
  const { table, error } = useMemo(() => tableOf(letters), [letters]);
  const save = async (): Promise<void> => {
    closeDialog();
    const saved = letters.trim() === '' ? '' : letters;
    if (saved !== useProject.getState().settings.letters) await runJob('letters', { letters: saved });
  };
  return (
    <Modal
      title="Table of letters"
      onClose={closeDialog}
      onSubmit={save}
      actions={
        <>
          <Button onPress={async () => setLetters((await readLetters()) ?? letters)}>Read a file…</Button>
          <Button type="submit" look="primary" disabled={!table}>
            Save
          </Button>
        </>
      }
    >
      <p className="muted">
        On each line, type a letter or a group of letters, a space, and its phones. Juncture takes the longest group
        that matches. ^ and $ stand for the edges of a word, and - for no sound. Words in your dictionary keep its
        phones.
      </p>
      <textarea
        data-first
        className="ipa"
        aria-label="Letters and their phones"
        placeholder={'a a\naa aː\nng ŋ\nx k s'}
        spellCheck={false}
        rows={12}
        value={letters}
        onChange={(event) => setLetters(event.target.value)}
      />
      <Fault error={error ?? table?.warnings[0]} />
      <Field label="Try it on">
        <input className="ipa" spellCheck={false} value={tried} onChange={(event) => setTried(event.target.value)} />
      </Field>
      {table && table.size > 0 && tried.trim() !== '' && <Trial table={table} text={tried} />}
    </Modal>
  );
}
