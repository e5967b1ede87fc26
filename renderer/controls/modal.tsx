import { Dialog } from 'radix-ui';
import { type KeyboardEvent, type ReactElement, type ReactNode, use, useRef } from 'react';
import { Button } from './buttons.tsx';
import { Host } from './host.ts';

interface ModalProps {
  title: string;
  wide?: boolean;
  onClose(): void;
  /** What Enter does. */
  onSubmit?(): unknown;
  onKeyDown?(event: KeyboardEvent): void;
  /** Buttons beside Cancel; the one of type `submit` is the default. */
  actions?: ReactNode;
  children: ReactNode;
}

export function Modal({ title, wide, onClose, onSubmit, onKeyDown, actions, children }: ModalProps): ReactElement {
  const { attempt, returnFocus } = use(Host);
  const isSubmitting = useRef(false);
  const submit = async (): Promise<void> => {
    if (isSubmitting.current) return;
    isSubmitting.current = true;
    try {
      await onSubmit?.();
    } finally {
      isSubmitting.current = false;
    }
  };
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay" />
        <Dialog.Content
          className={`modal ${wide ? 'wide' : ''}`}
          aria-describedby={undefined}
          onKeyDown={(event) => event.repeat || onKeyDown?.(event)}
          onOpenAutoFocus={(event) => {
            const first = (event.target as HTMLElement).querySelector<HTMLElement>('[data-first]');
            if (!first) return;
            event.preventDefault();
            first.focus();
            if (first instanceof HTMLInputElement) first.select();
          }}
          onCloseAutoFocus={(event) => {
            if (document.querySelector('[role=dialog]')) return;
            event.preventDefault();
            if (document.activeElement === document.body) returnFocus();
          }}
        >
          <form
            onSubmit={(event) => {
              event.preventDefault();
              attempt(submit);
            }}
          >
            <Dialog.Title>{title}</Dialog.Title>
            <div className="modal-body">{children}</div>
            <footer>
              <Button onPress={onClose}>{onSubmit && actions ? 'Cancel' : 'Close'}</Button>
              {actions}
            </footer>
          </form>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
