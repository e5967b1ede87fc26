/** Tries each `NAME=VALUE,VALUE...` in turn and keeps the value that scores highest. */
export function tuneSettings(
  settings: Record<string, number>,
  trials: string[],
  score: (label: string) => number,
): void {
  let best = score('as set');
  for (const [name, values] of trials.map((trial) => trial.split('='))) {
    if (!(name in settings)) throw new Error(`There is no setting ${name}.`);
    for (const value of values.split(',').map(Number)) {
      const kept = settings[name];
      settings[name] = value;
      const overall = score(`${name} ${value}`);
      if (overall > best) best = overall;
      else settings[name] = kept;
    }
  }
  console.log(JSON.stringify(settings));
}
