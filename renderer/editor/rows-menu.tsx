import { Rows4 } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { MenuItems, onMenuClosed, Tick } from '../state/commands/menu-items.tsx';
import { commandsNamed } from '../state/commands/registry.ts';
import { useProject } from '../state/project.ts';
import { hideTiers, showTiers, tiersInSight, useFolding } from './rows.ts';
import { useEditor } from './store.ts';

function TierItems(): ReactElement[] {
  const tiers = useEditor((state) => state.grid.tiers);
  useEditor((state) => state.tier);
  useProject((state) => state.settings.hiddenTiers);
  useFolding();
  const inSight = tiersInSight();
  return tiers.map((tier, i) => (
    <DropdownMenu.CheckboxItem
      key={tier.id}
      className={`menu-item ${i === 0 ? 'apart' : ''}`}
      checked={inSight.includes(tier)}
      disabled={inSight.includes(tier) && inSight.length === 1}
      onSelect={(event) => event.preventDefault()}
      onCheckedChange={(isOn) => (isOn ? showTiers : hideTiers)([tier])}
    >
      <Tick isOn={inSight.includes(tier)} />
      {tier.name}
      {tier.labeller && ` (${tier.labeller})`}
    </DropdownMenu.CheckboxItem>
  ));
}

/** Which parts of the signal and which tiers show. Its button counts the hidden tiers, so that none is forgotten. */
export function RowsMenu(): ReactElement {
  useProject((state) => state.settings.hiddenTiers);
  useFolding();
  const hidden = useEditor((state) => state.grid.tiers.length - tiersInSight(state).length);
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className="button quiet" title="Show or hide rows and tiers" aria-label="Rows">
        <Rows4 size={15} aria-hidden />
        {hidden > 0 && `${hidden} hidden`}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="end" sideOffset={4} onCloseAutoFocus={onMenuClosed}>
          <MenuItems
            commands={commandsNamed([
              ['overview', 'waveform', 'spectrogram', 'curve', 'pulses'],
              ['foldsSilent', 'hide-others', 'show-tiers'],
            ])}
            as={DropdownMenu.Item}
          />
          <TierItems />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
