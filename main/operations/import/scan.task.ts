import type { EncodingHint } from '../../../core/formats/code-pages.ts';
import { readTranscriptFile } from '../../files/annotation.ts';
import { annotationsToRead, findRecordings } from '../../files/corpus.ts';
import { describeFault } from '../../files/fault.ts';
import { hashOfFile } from '../../files/identity.ts';

export interface Scanned {
  audioPath: string;
  name: string;
  annotations: { path: string; hash: string }[];
  transcript?: string;
  transcriptPath?: string;
  warnings: string[];
}

export interface Scan {
  recordings: Scanned[];
  unpaired: string[];
  warnings: string[];
}

/** The recordings of a folder, or one recording, with their transcripts and the hashes of their annotations. */
export default async function scan({ input, encoding }: { input: string; encoding?: EncodingHint }): Promise<Scan> {
  const corpus = await findRecordings(input);
  const recordings: Scanned[] = [];
  for (const { audioPath, name, annotationPaths, transcriptPath } of corpus.recordings) {
    const recording: Scanned = { audioPath, name, annotations: [], warnings: [] };
    recordings.push(recording);
    try {
      recording.annotations = annotationsToRead(annotationPaths).map((path) => ({
        path,
        hash: hashOfFile(path) ?? '',
      }));
      if (!transcriptPath) continue;
      const { text, warnings } = await readTranscriptFile(transcriptPath, encoding);
      Object.assign(recording, { transcript: text, transcriptPath, warnings });
    } catch (error) {
      corpus.warnings.push(describeFault(error));
    }
  }
  return { ...corpus, recordings };
}
