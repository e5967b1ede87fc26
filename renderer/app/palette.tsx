import { type ReactElement, useState } from 'react';
import { Empty } from '../controls/layout.tsx';
import { List } from '../controls/list.tsx';
import { Modal } from '../controls/modal.tsx';
import { type Command, isEnabled } from '../state/commands/command.ts';
import { keyTitle } from '../state/commands/keys.ts';
import { allMenus, runCommand } from '../state/commands/registry.ts';
import { closeDialog } from '../state/shell.ts';

interface Entry {
  menu: string;
  command: Command;
}

/** The enabled commands that hold every word typed, with those that begin as typed first. */
function matching(text: string): Entry[] {
  const wanted = text.trim().toLowerCase();
  const begins = ({ command }: Entry): number => Number(command.title.toLowerCase().startsWith(wanted));
  return allMenus()
    .flatMap(({ title, commands }) => commands.map((command) => ({ menu: title, command })))
    .filter(
      ({ menu, command }) =>
        isEnabled(command) &&
        wanted.split(/\s+/).every((word) => `${menu} ${command.title}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => begins(b) - begins(a));
}

function run({ command }: Entry): void {
  closeDialog();
  setTimeout(runCommand, 0, command.id);
}

export function Palette(): ReactElement {
  const [text, setText] = useState('');
  const [chosen, setChosen] = useState(0);
  const entries = matching(text);
  return (
    <Modal onClose={closeDialog} title="Commands" onSubmit={() => entries[chosen] && run(entries[chosen])}>
      <input
        data-first
        aria-label="Command"
        placeholder="Type what you want to do"
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setChosen(0);
        }}
        onKeyDown={(event) => {
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
          if (!step) return;
          event.preventDefault();
          setChosen((chosen + step + entries.length) % Math.max(1, entries.length));
        }}
      />
      <div className="dialog-list">
        {entries.length === 0 ? (
          <Empty>None of the commands that you can use now matches these words.</Empty>
        ) : (
          <List
            label="Commands"
            items={entries}
            rowHeight={28}
            chosen={chosen}
            onChoose={(_, index) => setChosen(index)}
            onActivate={run}
            activatesOnClick
            row={({ menu, command }) => (
              <>
                <span className="muted menu-name">{menu}</span>
                <span className="grow">{command.title}</span>
                <kbd>{keyTitle(command.keys[0])}</kbd>
              </>
            )}
          />
        )}
      </div>
    </Modal>
  );
}
