import type { ReactElement } from 'react';
import { Facts, Section } from '../controls/layout.tsx';
import { Modal } from '../controls/modal.tsx';
import { POINTER_ACTIONS } from '../editor/pointer-actions.ts';
import { keyTitle } from '../state/commands/keys.ts';
import { allMenus } from '../state/commands/registry.ts';
import { closeDialog } from '../state/shell.ts';

export function ShortcutSheet(): ReactElement {
  return (
    <Modal onClose={closeDialog} title="Keyboard shortcuts" wide>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="sheet" tabIndex={0} data-first>
        {allMenus().map(({ title, commands }) => (
          <Section key={title} title={title}>
            <Facts
              facts={commands.map((command) => [
                command.title.replace('…', ''),
                command.keys.map((key) => <kbd key={key}>{keyTitle(key)}</kbd>),
              ])}
            />
          </Section>
        ))}
        <Section title="Mouse and typing">
          <Facts facts={POINTER_ACTIONS} />
        </Section>
      </div>
    </Modal>
  );
}
