import type { ReactElement } from 'react';
import { AUDIO_EXTENSIONS } from '../../core/audio/extensions.ts';
import { recordingRoutes } from '../api/client.ts';
import { Button } from '../controls/buttons.tsx';
import { CommandButton } from '../state/commands/command-button.tsx';
import { runJob } from '../state/jobs.ts';
import { pick } from '../state/pick.ts';
import { inRecording } from '../state/project.ts';
import { sync } from '../state/sync.ts';
import { useEditor } from './store.ts';

/** A folder relinks every recording whose missing or changed audio is in it. */
async function relink(kind: 'file' | 'folder'): Promise<void> {
  const recording = useEditor.getState().recording?.id;
  const path = await pick({
    kind,
    title: kind === 'file' ? 'Where is this recording’s audio?' : 'Which folder holds the audio?',
    extensions: AUDIO_EXTENSIONS,
  });
  if (path && recording) await runJob('relink', { recording, path });
}

/** Tells of audio that is missing or changed, and of an annotation that changed on disk. */
export function FileBanner(): ReactElement | null {
  const recording = useEditor((state) => state.recording);
  if (!recording) return null;
  const { id, problem, audio, changedFile } = recording;
  if (problem) {
    return (
      <div className="banner warning" role="alert">
        <span className="grow">
          {problem === 'missing'
            ? `${audio} is missing. Your tiers are safe.`
            : `${audio} has changed since it was annotated.`}
        </span>
        {problem === 'changed' && (
          <Button onPress={() => runJob('acceptAudio', { recording: id })}>Use it as it is now</Button>
        )}
        <Button onPress={() => relink('file')}>Find the file…</Button>
        <Button onPress={() => relink('folder')}>Search a folder…</Button>
        <CommandButton id="remove-recording">Remove…</CommandButton>
      </div>
    );
  }
  if (!changedFile) return null;
  return (
    <div className="banner warning" role="alert">
      <span className="grow">{changedFile} has changed outside Juncture.</span>
      <Button
        title="The file’s tiers replace your tiers of the same names. You can undo this."
        onPress={() => runJob('importChanged', { recording: id })}
      >
        Import it
      </Button>
      <Button onPress={() => recordingRoutes['ignore-file'].$post(inRecording(id)).then(sync)}>Keep my tiers</Button>
    </div>
  );
}
