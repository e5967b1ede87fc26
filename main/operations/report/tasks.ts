import { methodsMarkdown } from '../../../core/corpus/methods-paragraph.ts';
import { writeResult } from '../../files/results.ts';
import { onProject } from '../../workspace/on-project.ts';
import { reportOf } from './report.ts';

/** The paragraph and its references as Markdown, which is also written to `path` if there is one. */
export const writeReport = onProject((project, path: string | undefined): string => {
  const markdown = methodsMarkdown(reportOf(project));
  if (path !== undefined) writeResult(path, markdown);
  return markdown;
});
