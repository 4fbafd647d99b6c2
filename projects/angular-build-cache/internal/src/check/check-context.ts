import type { AnalysedProgram } from '../analysis/analyser';
import type { ProgramStates } from '../analysis/program-states';
import type { Composite } from '../engine/key';
import { subjectOf } from '../files/paths';
import type { BuildContext } from '../program/build-context';

export interface CheckContext extends BuildContext {
  readonly program: AnalysedProgram;
  readonly states: ProgramStates;
  importsOf(node: number): Composite;
}

export const stateOfCheckDependency = (
  type: string,
  name: string,
  context: CheckContext,
  node: number,
): Promise<string | undefined> | string | undefined =>
  type === 'import' ? stateOfImport(name, node, context) : context.states.of(type, name);

/** What the name leads to, and not the way there, which may differ in another checkout. */
async function stateOfImport(
  name: string,
  node: number,
  { program, project, files, guard }: CheckContext,
): Promise<string | undefined> {
  const { directory } = program.files[node];
  if (!guard.mayFollow(name, directory)) return undefined;
  const { targets } = await program.resolve(directory, { kind: 'import', name });
  // A module of the project is there for a class that the template uses, which is in the key.
  return targets
    .map(({ path, external }) => (external ? files.hashOf(path) : subjectOf(project.root, path)))
    .join();
}
