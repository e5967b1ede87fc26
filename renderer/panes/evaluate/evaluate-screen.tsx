import type { ReactElement } from 'react';
import { create } from 'zustand';
import type { Evaluation } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, NumberField, Select } from '../../controls/fields.tsx';
import { runJob } from '../../state/jobs.ts';
import { titleOfMethod, useMethods } from '../../state/methods.ts';
import { useProject } from '../../state/project.ts';
import { tierOptions, useTierNames } from '../../state/tier-names.ts';
import { Results } from './results.tsx';

interface Form {
  reference: string | null;
  methods: string[];
  tiers: string[];
  onlyDone: boolean | null;
  toleranceMs: number;
  result: { project: string; evaluation: Evaluation } | null;
}

const useForm = create<Form>(() => ({
  reference: null,
  methods: ['neural', 'spectral'],
  tiers: [],
  onlyDone: null,
  toleranceMs: 20,
  result: null,
}));

export function EvaluateScreen(): ReactElement {
  const form = useForm();
  const key = useProject((state) => state.key);
  const phoneTier = useProject((state) => state.settings.phoneTier);
  const hasDone = useProject((state) => [...state.recordings.values()].some(({ status }) => status === 'done'));
  const methods = useMethods().value ?? [];
  const reference = form.reference ?? phoneTier;
  const onlyDone = form.onlyDone ?? hasDone;
  const options = tierOptions(useTierNames(), reference, 'interval');
  const others = options.map(([name]) => name).filter((name) => name !== reference);
  const tiers = form.tiers.filter((name) => others.includes(name));

  const box = (list: 'methods' | 'tiers', name: string, hint?: string): ReactElement => (
    <Checkbox
      key={`${list} ${name}`}
      label={list === 'tiers' ? `tier ${name}` : titleOfMethod(name, methods)}
      hint={hint}
      checked={form[list].includes(name)}
      onChange={(on) =>
        useForm.setState({ [list]: on ? [...form[list], name] : form[list].filter((other) => other !== name) })
      }
    />
  );
  const run = async (): Promise<void> => {
    const { result } = await runJob('evaluate', {
      reference,
      methods: form.methods,
      tiers,
      onlyDone,
      toleranceSeconds: form.toleranceMs / 1000,
    });
    if (result) useForm.setState({ result: { project: key, evaluation: result } });
  };
  return (
    <>
      <div className="toolbar spacious">
        Against tier
        <Select
          aria-label="Reference tier"
          value={reference}
          options={options}
          onChange={(name) => useForm.setState({ reference: name })}
        />
        <NumberField
          label="within ms"
          value={form.toleranceMs}
          min={1}
          max={1000}
          onChange={(toleranceMs) => useForm.setState({ toleranceMs })}
        />
        <Checkbox
          label="Only recordings marked as done"
          checked={onlyDone}
          onChange={(on) => useForm.setState({ onlyDone: on })}
        />
        <span className="spacer" />
        <Button look="quiet" onPress={() => useForm.setState({ methods: methods.map(({ name }) => name) })}>
          All methods
        </Button>
        <Button look="primary" disabled={form.methods.length + tiers.length === 0} onPress={run}>
          Evaluate
        </Button>
      </div>
      <div className="screen">
        <div className="checks">
          {methods.map(({ name, description }) => box('methods', name, description))}
          {others.map((name) => box('tiers', name))}
        </div>
        {form.result?.project === key ? (
          <Results evaluation={form.result.evaluation} />
        ) : (
          <p className="muted">
            Tick the methods and tiers to score against your finished work. Juncture then offers the method and
            sensitivity that would have needed the fewest corrections.
          </p>
        )}
      </div>
    </>
  );
}
