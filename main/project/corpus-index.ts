import { plainNameOf, speakerOf } from '../../core/annotation/speakers.ts';
import { type IndexedRecording, type IndexedTier, type LabelIndex, Vocabulary } from '../../core/corpus/label-index.ts';
import { NO_SPEAKERS, type SpeakerTable } from '../../core/corpus/speaker-table.ts';
import { readExtent, readLabels, readTierInfos, readUnsaidWords } from './grids.ts';
import type { Project } from './project.ts';
import { countRecordings, listRecordings } from './recordings.ts';
import { readSpeakerSettings } from './settings.ts';

const collator = new Intl.Collator(undefined, { numeric: true });

/** The labels of a project in memory. Each refresh reads only the recordings that have changed. */
export class CorpusIndex implements LabelIndex {
  readonly vocabulary = new Vocabulary();
  recordings: IndexedRecording[] = [];
  table: SpeakerTable = NO_SPEAKERS;
  readonly #byId = new Map<number, IndexedRecording>();
  #revision = 0;

  refresh(project: Project): void {
    project.read(() => {
      this.table = readSpeakerSettings(project);
      const changed = listRecordings(project, this.#revision);
      let isReordered = changed.some(({ id, name }) => this.#byId.get(id)?.name !== name);
      for (const { id, name, status, revision } of changed) {
        const tiers = this.#tiers(project, id);
        this.#byId.set(id, { id, name, isDone: status === 'done', ...readExtent(project, id), tiers });
        this.#revision = Math.max(this.#revision, revision);
      }
      if (this.#byId.size > countRecordings(project)) {
        const listed = new Set(listRecordings(project).map(({ id }) => id));
        for (const id of this.#byId.keys()) if (!listed.has(id)) this.#byId.delete(id);
        isReordered = true;
      }
      this.recordings = isReordered
        ? [...this.#byId.values()].sort((a, b) => collator.compare(a.name, b.name))
        : this.recordings.map((recording) => this.#byId.get(recording.id) ?? recording);
    });
  }

  #tiers(project: Project, recording: number): IndexedTier[] {
    const unsaid = readUnsaidWords(project, recording);
    const { end } = readExtent(project, recording);
    return readTierInfos(project, recording)
      .filter((tier) => tier.labeller === null)
      .map((info, _, all) => {
        const { id, name, kind } = info;
        const rows = readLabels(project, id);
        const tier = {
          id,
          name,
          plainName: plainNameOf(all, info),
          speaker: speakerOf(all, info),
          kind,
          times: new Float64Array(rows.length),
          labels: new Int32Array(rows.length),
          doubts: new Float64Array(rows.length),
        };
        rows.forEach(([time, text, doubt], i) => {
          tier.times[i] = time;
          tier.labels[i] = this.vocabulary.idOf(text);
          tier.doubts[i] = doubt ?? Number.NaN;
        });
        if (kind !== 'interval' || unsaid.in(name).length === 0) return tier;
        const isUnsaid = unsaid.testFor(name);
        const indices = rows.flatMap(([start, text], i) =>
          text !== '' && isUnsaid({ start, end: rows[i + 1]?.[0] ?? end }) ? [i] : [],
        );
        return { ...tier, unsaid: new Set(indices) };
      });
  }
}
