import { makeBackup } from '../project/backups.ts';

export default function backUp(projectPath: string): void {
  makeBackup(projectPath);
}
