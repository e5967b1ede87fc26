import { makeBackup } from '../../project/backups.ts';

export default function backUp(projectPath: string): void {
  makeBackup(projectPath);
}

declare module '../pool.ts' {
  interface Tasks {
    'back-up': typeof backUp;
  }
}
