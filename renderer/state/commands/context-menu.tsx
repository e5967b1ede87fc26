import { ContextMenu } from 'radix-ui';
import { type MouseEvent, type ReactElement, useState } from 'react';
import { CONTEXT_MENUS, type ContextName } from './context-menus.ts';
import { MenuItems, onMenuClosed } from './menu-items.tsx';
import { commandsNamed } from './registry.ts';

interface RightClickProps {
  /** Selects what was clicked, and gives its menu; none if it has none. */
  onOpen(event: MouseEvent): ContextName | undefined;
  children: ReactElement;
}

function Items({ name }: { name: ContextName }): ReactElement {
  return <MenuItems commands={commandsNamed(CONTEXT_MENUS[name])} as={ContextMenu.Item} />;
}

/** Text that is being typed has the system's menu. */
function spareTyping(event: MouseEvent): void {
  if ((event.target as Element).matches('input, textarea.typing')) event.stopPropagation();
}

/** Gives its child a menu on right-click, and on the keyboard's menu key. */
export function RightClick({ onOpen, children }: RightClickProps): ReactElement {
  const [name, setName] = useState<ContextName>();
  const open = (event: MouseEvent): void => {
    const wanted = onOpen(event);
    if (wanted) setName(wanted);
    else event.preventDefault();
  };
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild onContextMenuCapture={spareTyping} onContextMenu={open}>
        {children}
      </ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu" aria-label={name} onCloseAutoFocus={onMenuClosed}>
          {name && <Items name={name} />}
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}
