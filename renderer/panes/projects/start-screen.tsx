import { FileAudio, FolderOpen, Sparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import icon from '../../../build/icon.svg';
import { Button } from '../../controls/buttons.tsx';
import { CommandButton } from '../../state/commands/command-button.tsx';
import { openPath, useStart } from './open.ts';

export function StartScreen(): ReactElement {
  const { recent, version, isOpening } = useStart();
  return (
    <main className="start" aria-busy={isOpening}>
      <div>
        <header>
          <img src={icon} alt="" width={56} height={56} />
          <div>
            <h1>Juncture</h1>
            <p className="muted">Phone boundaries, proposed for you and corrected by you.</p>
          </div>
        </header>
        <div className="choices">
          <CommandButton id="open-folder" icon={FolderOpen} look="primary">
            Open a folder
          </CommandButton>
          <CommandButton id="open-file" icon={FileAudio}>
            Open a recording or project
          </CommandButton>
          <CommandButton id="sample" icon={Sparkles}>
            Try a synthetic sample
          </CommandButton>
        </div>
        <p className="drop">
          {isOpening
            ? 'Opening…'
            : 'Or drop a folder or a recording here. TextGrids and transcripts beside the recordings come along. Your audio is never changed.'}
        </p>
        {recent.length > 0 && (
          <section className="recent">
            <h2>Recent projects</h2>
            {recent.slice(0, 6).map(({ path, name, folder }) => (
              <Button key={path} look="quiet" onPress={() => openPath(path)}>
                <b>{name}</b>
                <span className="muted grow">{folder}</span>
              </Button>
            ))}
          </section>
        )}
        <p className="muted small">Version {version}. Juncture works offline, and sends nothing anywhere.</p>
      </div>
    </main>
  );
}
