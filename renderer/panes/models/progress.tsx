import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatBytes } from '../../../core/bytes.ts';
import type { DownloadState } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { act, useModels } from './store.ts';

function Bar({ given, doneBytes, totalBytes }: DownloadState): ReactElement {
  return <progress value={totalBytes > 0 ? doneBytes / totalBytes : undefined} aria-label={`Getting ${given}`} />;
}

export function DownloadProgress({ download }: { download: DownloadState }): ReactElement {
  const { stage, doneBytes, totalBytes } = download;
  const amount = `${formatBytes(doneBytes)} of ${formatBytes(totalBytes)}`;
  const words = { waiting: 'Waiting for another Juncture', checking: 'Checking', downloading: amount, copying: amount };
  return (
    <div className="line download">
      <Bar {...download} />
      <span className="muted">{words[stage]}</span>
    </div>
  );
}

/** For the status bar, since a download goes on when its dialog is closed. */
export function RunningDownloads(): ReactElement[] {
  return useModels((state) => state.downloads)
    .filter(({ state }) => state === 'running')
    .map((download) => (
      <span key={download.id} className="job">
        Getting {download.given.split(/[/\\]/).at(-1)}
        <Bar {...download} />
        <Button
          look="quiet"
          aria-label={`Stop getting ${download.given}`}
          title="Stop"
          onPress={() => act('cancel', download.given)}
        >
          <X size={13} aria-hidden />
        </Button>
      </span>
    ));
}
