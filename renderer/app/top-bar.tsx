import { Check, PanelRight } from 'lucide-react';
import { Menubar } from 'radix-ui';
import type { ReactElement } from 'react';
import { bridge } from '../api/client.ts';
import { isEnabled, type Menu } from '../state/commands/command.ts';
import { CommandButton } from '../state/commands/command-button.tsx';
import { keyTitle } from '../state/commands/keys.ts';
import { allMenus, runCommand } from '../state/commands/registry.ts';
import { useProject } from '../state/project.ts';
import { focusEditor } from '../state/shell.ts';

/** Drawn when its menu opens, so that it shows what is enabled just then. */
function MenuItems({ menu }: { menu: Menu }): ReactElement[] {
  return menu.commands.map((command) => (
    <Menubar.Item
      key={command.id}
      className={`menu-item ${command.apart ? 'apart' : ''}`}
      disabled={!isEnabled(command)}
      onSelect={() => setTimeout(runCommand, 0, command.id)}
    >
      <span className="tick">{command.isOn?.() && <Check size={13} aria-label="on" />}</span>
      {command.title}
      <kbd>{keyTitle(command.keys[0])}</kbd>
    </Menubar.Item>
  ));
}

/** The browser window's stand-in for the native menu. */
function MenuBar(): ReactElement {
  return (
    <Menubar.Root className="menu-bar">
      {allMenus().map((menu) => (
        <Menubar.Menu key={menu.title}>
          <Menubar.Trigger>{menu.title}</Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content
              className="menu"
              align="start"
              sideOffset={4}
              onCloseAutoFocus={(event) => {
                event.preventDefault();
                if (document.activeElement === document.body) focusEditor();
              }}
            >
              <MenuItems menu={menu} />
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}

export function TopBar(): ReactElement {
  const name = useProject((state) => state.name);
  const path = useProject((state) => state.path);
  return (
    <header className="top-bar" data-pane>
      <h1 title={path}>{name}</h1>
      {!bridge() && <MenuBar />}
      <span className="spacer" />
      <CommandButton id="propose" look="primary">
        Propose boundaries
      </CommandButton>
      <CommandButton id="transcribe">Transcribe</CommandButton>
      <CommandButton id="transcript">Align</CommandButton>
      <CommandButton id="review">Review</CommandButton>
      <CommandButton id="export-all">Export</CommandButton>
      <CommandButton id="showInspector" icon={PanelRight} look="quiet" />
    </header>
  );
}
