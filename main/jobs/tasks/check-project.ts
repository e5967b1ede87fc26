import { checkSoundness } from '../../project/database.ts';

export default function checkProject(projectPath: string): void {
  checkSoundness(projectPath);
}

declare module '../pool.ts' {
  interface Tasks {
    'check-project': typeof checkProject;
  }
}
