import type { ReactElement, ReactNode } from 'react';

export function Section({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <section className="section">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** What an empty place says: why it is empty, and what to do next. */
export function Empty({ children }: { children: ReactNode }): ReactElement {
  return <div className="empty">{children}</div>;
}

export function Fault({ error }: { error?: string }): ReactElement | null {
  return error ? (
    <p className="fault" role="alert">
      {error}
    </p>
  ) : null;
}

/** Stands above figures that were worked out once, and says why they no longer hold. */
export function Outdated({ children }: { children: ReactNode }): ReactElement {
  return (
    <p className="note outdated" role="status">
      <b>Out of date.</b> {children}
    </p>
  );
}

export function Facts({ facts }: { facts: [string, ReactNode][] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
