import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../controls/buttons.tsx';
import { dismiss, useNotices } from '../state/notices.ts';

const OPEN_DETAILS = 3;

export function NoticeStack(): ReactElement {
  const notices = useNotices((state) => state.notices);
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {notices.map(({ id, tone, text, details = [], action }) => (
        <div key={id} className={`notice ${tone}`}>
          <div>
            <p>{text}</p>
            {details.length > 0 && (
              <details open={details.length <= OPEN_DETAILS}>
                <summary>Details</summary>
                {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
                <ul tabIndex={0}>
                  {[...new Set(details)].map((detail) => (
                    <li key={detail}>{detail}</li>
                  ))}
                </ul>
              </details>
            )}
            {action && (
              <Button
                onPress={() => {
                  dismiss(id);
                  return action.run();
                }}
              >
                {action.title}
              </Button>
            )}
          </div>
          <Button look="quiet" aria-label="Dismiss" onPress={() => dismiss(id)}>
            <X size={14} aria-hidden />
          </Button>
        </div>
      ))}
    </section>
  );
}
