import { type ReactElement, useLayoutEffect, useRef } from 'react';
import type { ListedToken } from '../../../core/corpus/tokens/list.ts';
import { attempt } from '../../state/notices.ts';
import { focusEditor } from '../../state/shell.ts';
import { relabel } from './editing.ts';
import { type Tokens, useTokens } from './store.ts';

interface LabelFieldProps {
  token: ListedToken;
  typing: NonNullable<Tokens['typing']>;
  isPhones: boolean;
}

/** What was typed is kept however the field comes to close, unless that is by Esc. */
export function LabelField({ token, typing, isPhones }: LabelFieldProps): ReactElement {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    const input = field.current;
    input?.focus({ preventScroll: true });
    input?.select();
    return () => {
      if (!input || input.value === typing.text) return;
      if (useTokens.getState().typing === typing) useTokens.setState({ typing: null });
      attempt(() => relabel(token, typing.time, input.value));
    };
  }, [token, typing]);
  return (
    <input
      ref={field}
      className="ipa"
      aria-label="Label"
      data-phones={isPhones ? '' : undefined}
      spellCheck={false}
      defaultValue={typing.text}
      onKeyDown={(event) => {
        if (event.nativeEvent.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
        event.preventDefault();
        if (event.key === 'Escape') event.currentTarget.value = typing.text;
        focusEditor();
      }}
      onBlur={() => useTokens.setState({ typing: null })}
    />
  );
}
