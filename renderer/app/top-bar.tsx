import { ChevronRight, Menu as MenuIcon, PanelLeft, PanelRight } from 'lucide-react';
import { Menubar } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { bridge } from '../api/client.ts';
import type { NextStep } from '../editor/next-step.ts';
import { useNextStep } from '../editor/use-next-step.ts';
import { CommandButton } from '../state/commands/command-button.tsx';
import { MenuItems, onMenuClosed } from '../state/commands/menu-items.tsx';
import { allMenus } from '../state/commands/registry.ts';
import { useRoom } from '../state/panes.ts';
import { useProject } from '../state/project.ts';

/** In a narrower window the menus go into one. */
const LEAST_WIDTH_FOR_MENUS = 1260;

const STEPS: [NextStep, string][] = [
  ['propose', 'Propose boundaries'],
  ['transcribe', 'Transcribe'],
  ['transcript', 'Align'],
  ['review', 'Review'],
  ['export-all', 'Export'],
];

function TopMenu({ title, children }: { title: ReactNode; children: ReactNode }): ReactElement {
  return (
    <Menubar.Menu>
      <Menubar.Trigger>{title}</Menubar.Trigger>
      <Menubar.Portal>
        <Menubar.Content className="menu" align="start" sideOffset={4} onCloseAutoFocus={onMenuClosed}>
          {children}
        </Menubar.Content>
      </Menubar.Portal>
    </Menubar.Menu>
  );
}

/** The browser window's stand-in for the native menu. */
function MenuBar(): ReactElement {
  const isWide = useRoom(({ width }) => width >= LEAST_WIDTH_FOR_MENUS);
  return (
    <Menubar.Root className="menu-bar">
      {isWide ? (
        allMenus().map(({ title, commands }) => (
          <TopMenu key={title} title={title}>
            <MenuItems commands={commands} as={Menubar.Item} />
          </TopMenu>
        ))
      ) : (
        <TopMenu
          title={
            <span className="line">
              <MenuIcon size={15} aria-hidden /> Menu
            </span>
          }
        >
          {allMenus().map(({ title, commands }) => (
            <Menubar.Sub key={title}>
              <Menubar.SubTrigger className="menu-item parent">
                {title} <ChevronRight size={13} aria-hidden />
              </Menubar.SubTrigger>
              <Menubar.Portal>
                <Menubar.SubContent className="menu" sideOffset={4}>
                  <MenuItems commands={commands} as={Menubar.Item} />
                </Menubar.SubContent>
              </Menubar.Portal>
            </Menubar.Sub>
          ))}
        </TopMenu>
      )}
    </Menubar.Root>
  );
}

/** The steps of the work, of which the likely next one stands out. */
function Steps(): ReactElement[] {
  const next = useNextStep();
  return STEPS.map(([id, title]) => (
    <CommandButton key={id} id={id} look={id === next ? 'primary' : undefined}>
      {title}
    </CommandButton>
  ));
}

export function TopBar(): ReactElement {
  const name = useProject((state) => state.name);
  const path = useProject((state) => state.path);
  return (
    <header className="top-bar" data-pane>
      <CommandButton id="showLeft" icon={PanelLeft} look="quiet" />
      <h1 title={path}>{name}</h1>
      {!bridge() && <MenuBar />}
      <span className="spacer" />
      <Steps />
      <CommandButton id="showInspector" icon={PanelRight} look="quiet" />
    </header>
  );
}
