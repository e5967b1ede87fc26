import { checkIntegrity } from '../project/database.ts';

export default function checkProjectIntegrity(projectPath: string): void {
  checkIntegrity(projectPath);
}
