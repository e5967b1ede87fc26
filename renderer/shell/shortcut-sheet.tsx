import type { ReactElement } from 'react';
import { keyTitle } from '../commands/keys.ts';
import { POINTER_ACTIONS } from '../commands/pointer-actions.ts';
import { allMenus } from '../commands/table.ts';
import { Facts, Section } from '../controls/layout.tsx';
import { Modal } from '../controls/modal.tsx';

export function ShortcutSheet(): ReactElement {
  return (
    <Modal title="Keyboard shortcuts" wide>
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
