import type { ReactElement } from 'react';
import { AUDIO_EXTENSIONS } from '../../../core/audio/extensions.ts';
import { NOISES, noiseTitle, PRESETS } from '../../../core/scoring/experiment.ts';
import { PAPER_NAMES, PAPERS, type PaperName } from '../../../core/scoring/papers.ts';
import type { MethodInfo, OptionInfo } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Select } from '../../controls/fields.tsx';
import { pick } from '../../state/pick.ts';
import { type Form, formOf, optionsOf, toggled, useForm } from './form.ts';

const TITLES: Record<string, string> = { tuned: 'Tuned', paper: 'Paper', white: 'White', babble: 'Babble' };
const HINTS: Record<string, string> = {
  paper: 'The paper’s values, and ours where it gives none',
  babble: 'Eight voices at once, from these recordings',
};

/** Something to begin from: all the choices, or the default with a value on each side. */
function valuesToTry(info: OptionInfo): string {
  if (typeof info.default !== 'number') return (info.enum ?? [false, true]).join(', ');
  const { default: usual, minimum = -Infinity, maximum = Infinity } = info;
  const values = [0.5, 1, 2]
    .map((factor) => (info.type === 'integer' ? Math.round(factor * usual) : factor * usual))
    .map((value) => Math.min(maximum, Math.max(minimum, value)));
  return [...new Set(values)].join(', ');
}

function Sweeps({ methods }: { methods: readonly MethodInfo[] }): ReactElement {
  const form = useForm();
  const options = optionsOf(form, methods);
  const sweeps = form.sweeps.filter(({ option }) => options.has(option));
  const unswept = [...options].filter(([name]) => !sweeps.some(({ option }) => option === name));
  const set = (changed: Form['sweeps']): void => useForm.setState({ sweeps: changed });
  return (
    <div className="sweeps">
      {sweeps.map((sweep, i) => (
        <div key={sweep.option} className="line">
          <label className="line" title={options.get(sweep.option)?.description}>
            {sweep.option} =
            <input
              value={sweep.values}
              onChange={({ target }) => set(sweeps.with(i, { ...sweep, values: target.value }))}
            />
          </label>
          <Button look="quiet" onPress={() => set(sweeps.toSpliced(i, 1))}>
            Remove
          </Button>
        </div>
      ))}
      <Select
        aria-label="Option to sweep"
        value=""
        options={[['', 'Add an option…'], ...unswept.map(([name, { title }]) => [name, `${name}: ${title}`] as const)]}
        onChange={(option) => {
          const info = options.get(option);
          if (info) set([...sweeps, { option, values: valuesToTry(info) }]);
        }}
      />
    </div>
  );
}

/** How the methods are run: as in a paper, with which presets, in what noise, and over which values. */
export function ExperimentForm({ methods }: { methods: readonly MethodInfo[] }): ReactElement {
  const { paper, presets, noises, snrsDb } = useForm();
  const addFile = async (): Promise<void> => {
    const path = await pick({ kind: 'file', title: 'Choose a recording of noise', extensions: [...AUDIO_EXTENSIONS] });
    if (path && !noises.includes(path)) useForm.setState({ noises: [...noises, path] });
  };
  return (
    <div className="experiment">
      <span className="topic">Experiment</span>
      <div className="line">
        <Select<PaperName | ''>
          aria-label="Experiment"
          value={paper ?? ''}
          options={[['', 'Your own'], ...PAPER_NAMES.map((name) => [name, `As ${PAPERS[name].authors}`] as const)]}
          onChange={(name) => useForm.setState(formOf(name || null))}
        />
      </div>
      <span className="topic">Presets</span>
      <div className="line">
        {PRESETS.map((preset) => (
          <Checkbox
            key={preset}
            label={TITLES[preset]}
            hint={HINTS[preset]}
            checked={presets.includes(preset)}
            onChange={(on) =>
              useForm.setState({ presets: presets.length > 1 || on ? toggled(presets, preset, on) : presets })
            }
          />
        ))}
      </div>
      <span className="topic">Noise</span>
      <div className="line">
        {[...new Set([...NOISES, ...noises])].map((noise) => (
          <Checkbox
            key={noise}
            label={TITLES[noise] ?? noiseTitle(noise)}
            hint={HINTS[noise]}
            checked={noises.includes(noise)}
            onChange={(on) => useForm.setState({ noises: toggled(noises, noise, on) })}
          />
        ))}
        <Button look="quiet" onPress={addFile}>
          From a file…
        </Button>
        {noises.length > 0 && (
          <label className="line">
            at SNRs in dB
            <input value={snrsDb} onChange={({ target }) => useForm.setState({ snrsDb: target.value })} />
          </label>
        )}
      </div>
      <span className="topic">Sweep</span>
      <Sweeps methods={methods} />
    </div>
  );
}
