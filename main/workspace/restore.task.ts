import { restoreBackup } from '../project/restore.ts';

export default function restore({ path, backup }: { path: string; backup: string }): void {
  restoreBackup(path, backup);
}
