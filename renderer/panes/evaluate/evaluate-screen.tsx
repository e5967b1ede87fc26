import type { ReactElement } from 'react';
import { NUMBER_OPTIONS } from '../../../core/options.ts';
import { methodsOf, PAPERS } from '../../../core/scoring/papers.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, NumberField, Select } from '../../controls/fields.tsx';
import { Outdated } from '../../controls/layout.tsx';
import { runJob } from '../../state/jobs.ts';
import { titleOfMethod, useMethods } from '../../state/methods.ts';
import { useProject } from '../../state/project.ts';
import { tierOptions, useTierNames } from '../../state/tier-names.ts';
import { ExperimentForm } from './experiment-form.tsx';
import { experimentOf, type Form, toggled, useForm } from './form.ts';
import { Results } from './results.tsx';

/** The scores, under a note if anything that decides them has changed since. */
function Scores({ result, choices }: { result: NonNullable<Form['result']>; choices: string }): ReactElement {
  const { evaluation } = result;
  const revision = useProject((state) => state.revision);
  const model = useProject((state) => state.settings.model);
  const changed = [
    revision !== evaluation.revision && 'Recordings have',
    model !== result.model && evaluation.systems.some(({ name }) => name === 'neural') && 'The model has',
    choices !== result.choices && 'Your choices above have',
  ].find(Boolean);
  return (
    <>
      {changed && <Outdated>{changed} changed since these scores. Evaluate again.</Outdated>}
      <Results evaluation={evaluation} />
    </>
  );
}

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
  const ofPaper = form.paper ? methodsOf(PAPERS[form.paper]) : [];
  const choices = JSON.stringify({ ...form, reference, onlyDone, tiers, result: null });

  const box = (list: 'methods' | 'tiers', name: string, hint?: string): ReactElement => (
    <Checkbox
      key={`${list} ${name}`}
      label={list === 'tiers' ? `tier ${name}` : titleOfMethod(name, methods)}
      hint={hint}
      checked={form[list].includes(name) || (list === 'methods' && ofPaper.includes(name))}
      onChange={(on) => {
        // Without one of its methods, it is no longer the paper's experiment.
        if (list === 'methods' && ofPaper.includes(name))
          useForm.setState({ paper: null, methods: toggled([...new Set([...ofPaper, ...form.methods])], name, false) });
        else useForm.setState({ [list]: toggled(form[list], name, on) });
      }}
    />
  );
  const run = async (): Promise<void> => {
    const { model } = useProject.getState().settings;
    const { result } = await runJob('evaluate', {
      reference,
      ...experimentOf(form, methods),
      tiers,
      onlyDone,
      toleranceSeconds: form.toleranceMs / 1000,
    });
    if (result) useForm.setState({ result: { project: key, evaluation: result, choices, model } });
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
          max={NUMBER_OPTIONS.toleranceMs.max}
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
        <Button look="primary" disabled={ofPaper.length + form.methods.length + tiers.length === 0} onPress={run}>
          Evaluate
        </Button>
      </div>
      <div className="screen">
        <div className="checks">
          {methods.map(({ name, description }) => box('methods', name, description))}
          {others.map((name) => box('tiers', name))}
        </div>
        <details>
          <summary>Advanced: the papers’ experiments, presets, noise and sweeps</summary>
          <ExperimentForm methods={methods} />
        </details>
        {form.result?.project === key ? (
          <Scores result={form.result} choices={choices} />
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
