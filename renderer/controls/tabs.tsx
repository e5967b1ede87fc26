import { Tabs } from 'radix-ui';
import { type ReactElement, type ReactNode, use } from 'react';
import { Host } from './host.ts';

export interface Tab<Name> {
  name: Name;
  title: string;
  hint?: string;
  content: ReactNode;
}

interface TabbedProps<Name> {
  label: string;
  tabs: Tab<Name>[];
  value: Name;
  onChange(name: Name): void;
  /** Goes after the tabs, in their row. */
  aside?: ReactNode;
}

/** A click on a tab hands the keys back to the host. */
export function Tabbed<Name extends string>({ label, tabs, value, onChange, aside }: TabbedProps<Name>): ReactElement {
  const { returnFocus } = use(Host);
  return (
    <Tabs.Root className="tabbed" value={value} onValueChange={(name) => onChange(name as Name)}>
      <div className="tab-row">
        <Tabs.List aria-label={label}>
          {tabs.map(({ name, title, hint }) => (
            <Tabs.Trigger key={name} value={name} title={hint} onPointerUp={returnFocus}>
              {title}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {aside}
      </div>
      {tabs.map(({ name, content }) => (
        <Tabs.Content key={name} value={name} className="tab-content" tabIndex={-1}>
          {content}
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}
