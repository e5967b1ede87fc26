import { Project, type ProjectFile } from '../project/project.ts';

export interface ProjectInput<Input> {
  file: ProjectFile;
  input: Input;
}

/** Makes a task of work on an open project, which gets the worker's own connection. `Store` runs such tasks. */
export function onProject<Input, Output>(
  work: (project: Project, input: Input) => Output,
): (message: ProjectInput<Input>) => Output {
  return ({ file, input }) => {
    const project = Project.join(file);
    try {
      return work(project, input);
    } finally {
      project.close();
    }
  };
}
