import type { ReactElement, ReactNode } from 'react';

/** Each row begins with its key, and then `labels` cells that name it. */
export function Table({
  head,
  rows,
  labels = 1,
}: {
  head: string[];
  rows: [string, ...ReactNode[]][];
  labels?: number;
}): ReactElement {
  return (
    <table>
      <thead>
        <tr>
          {head.map((title, i) => (
            <th key={title} className={i < labels ? 'names-row' : undefined}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([key, ...cells]) => (
          <tr key={key}>
            {cells.map((cell, i) =>
              i < labels ? (
                <th key={head[i]} className="names-row">
                  {cell}
                </th>
              ) : (
                <td key={head[i]}>{cell}</td>
              ),
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
