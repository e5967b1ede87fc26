import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { NOTATION_NAMES, type Notation } from '../../../core/phones/notation.ts';
import type { Pronounced } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Field, Select } from '../../controls/fields.tsx';
import { Fault, Section } from '../../controls/layout.tsx';
import { Line } from '../../controls/line.tsx';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { attempt } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { chooseDictionary, lookUpWord, repronounce, setDictionary } from './actions.ts';
import { usePronounced } from './use-pronounced.ts';

const MOST_LISTED = 150;
const MOST_CAUSES = 3;
const PHONE_SETS = Object.entries(NOTATION_NAMES) as [Notation, string][];

/** Words with their phones, each of which can be corrected. */
function Rows({ title, entries }: { title: string; entries: string[][] }): ReactElement | null {
  if (entries.length === 0) return null;
  return (
    <>
      <p className="muted small">{title}</p>
      {entries.slice(0, MOST_LISTED).map(([word, phones]) => (
        <Field key={word} label={word}>
          <Line
            data-phones
            label={`Phones of ${word}`}
            value={phones}
            onDone={(typed) => attempt(() => repronounce({ word }, typed, 'everywhere'))}
          />
        </Field>
      ))}
      {entries.length > MOST_LISTED && <p className="muted small">And {entries.length - MOST_LISTED} more.</p>}
    </>
  );
}

function Sources(): ReactElement {
  const { dictionaryName, letters, phoneSet, stress } = useProject((state) => state.settings);
  return (
    <>
      <div className="line">
        <Button className="grow" title={dictionaryName} onPress={chooseDictionary}>
          <span className="clipped">{dictionaryName || 'Use my dictionary…'}</span>
        </Button>
        {dictionaryName && (
          <Button
            aria-label="Stop using this dictionary"
            title="Stop using this dictionary"
            onPress={() => setDictionary(null)}
          >
            <X size={13} aria-hidden />
          </Button>
        )}
      </div>
      <CommandButton id="letters">{letters ? 'Edit my table of letters…' : 'Use a table of letters…'}</CommandButton>
      <Field label="Phone set" hint="For what you align from now on.">
        <Select
          value={phoneSet ?? ''}
          options={[
            ['', dictionaryName ? 'As the dictionary' : letters ? 'As the table' : 'Default (IPA)'],
            ...PHONE_SETS,
          ]}
          onChange={(chosen) => saveSettings({ phoneSet: chosen || null })}
        />
      </Field>
      {phoneSet !== 'arpabet' && (
        <Checkbox label="Mark stress on vowels" checked={stress} onChange={(on) => saveSettings({ stress: on })} />
      )}
    </>
  );
}

/** Where pronunciations come from, the words of a text that no dictionary has, and those that the user has corrected. */
export function PronunciationsSection({ text }: { text: string }): ReactElement {
  const { language, pronunciations } = useProject((state) => state.settings);
  const { value: words, error } = usePronounced(text, { language });
  const from = (wanted: Pronounced['source']): Pronounced[] => words?.filter(({ source }) => source === wanted) ?? [];
  const [guessed, unknown] = [from('espeak'), from('unknown')];
  const causes = [...new Set(unknown.flatMap(({ cause }) => cause ?? []))].slice(0, MOST_CAUSES);
  return (
    <Section title="Pronunciations">
      <Sources />
      <Button onPress={lookUpWord}>Look up a word…</Button>
      <Fault error={error} />
      {words && guessed.length + unknown.length === 0 && <p className="muted small">No word had to be guessed.</p>}
      <Rows
        title={['Not known, so aligned as spn.', ...causes, 'Type their phones.'].join(' ')}
        entries={unknown.map(({ word }) => [word, ''])}
      />
      <Rows
        title="These were guessed from the spelling. If you correct a word, it is realigned wherever it occurs."
        entries={guessed.map(({ word, variants }) => [word, variants[0].join(' ')])}
      />
      <Rows
        title="These are your corrections. To take one back, delete its phones."
        entries={pronunciations
          .split('\n')
          .filter(Boolean)
          .map((line) => line.split('\t'))}
      />
    </Section>
  );
}
