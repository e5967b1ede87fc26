import type { ReactElement } from 'react';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox } from '../../controls/fields.tsx';
import { Section } from '../../controls/layout.tsx';
import { insertSymbol } from '../../editor/typing.ts';
import { hintOf } from '../../state/commands/registry.ts';
import { useXsampa } from '../../state/xsampa.ts';
import { IPA_CHART } from './ipa-chart.ts';

export function IpaPanel(): ReactElement {
  const xsampa = useXsampa((state) => state.isOn);
  return (
    <div className="scrolling">
      <Section title="Typing">
        <Checkbox
          label="Type phones as X-SAMPA"
          hint={hintOf('xsampa')}
          checked={xsampa}
          onChange={(isOn) => useXsampa.setState({ isOn })}
        />
        <p className="muted small">
          S becomes ʃ, @ becomes ə, t_h becomes tʰ: in tiers of phones, searches and pronunciations. Or click a symbol
          to add it to the selected label.
        </p>
      </Section>
      {IPA_CHART.map(([title, rows]) => (
        <Section key={title} title={title}>
          {rows.map(([name, symbols]) => (
            <fieldset key={name} className="symbols">
              <legend className="muted small">{name}</legend>
              {symbols.split(' ').map((symbol) => (
                <Button key={symbol} look="quiet" className="ipa" repeats onPress={() => insertSymbol(symbol)}>
                  {/\p{M}/u.test(symbol) ? `◌${symbol}` : symbol}
                </Button>
              ))}
            </fieldset>
          ))}
        </Section>
      ))}
    </div>
  );
}
