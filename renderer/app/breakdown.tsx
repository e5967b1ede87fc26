import { Component, type ReactNode } from 'react';
import { messageOf } from '../../core/errors.ts';
import { bridge } from '../api/client.ts';
import { Button } from '../controls/buttons.tsx';
import { Empty } from '../controls/layout.tsx';

/** Takes the place of a window that cannot be drawn, which would otherwise go blank. */
export class Breakdown extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override componentDidCatch(error: Error): void {
    bridge()?.log(error.stack ?? messageOf(error));
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    const restart = (): void => {
      sessionStorage.removeItem('project');
      bridge()?.setProject(undefined);
      location.reload();
    };
    return (
      <Empty>
        Juncture could not draw this window: {this.state.fault}. What was saved is safe in the project.
        <Button onPress={restart}>Back to the first screen</Button>
      </Empty>
    );
  }
}
