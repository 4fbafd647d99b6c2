import type { AnalysedProgram } from '../analysis/analyser';
import type { ProgramStates } from '../analysis/program-states';
import type { Composite } from '../engine/key';
import { subjectOf } from '../files/paths';
import type { BuildContext } from '../program/build-context';
import { ALL_GLOBALS } from '../signatures/name-table';
import { allMembersFor } from './imports';

export interface CheckContext extends BuildContext {
  readonly program: AnalysedProgram;
  readonly states: ProgramStates;
  importsOf(node: number): Composite;
}

/** Takes the place of a node for the files that TypeScript brings along. It sorts first, as they do. */
export const STANDARD_LIBRARY_NODE = -1;

export function stateOfCheckDependency(
  type: string,
  name: string,
  context: CheckContext,
  node: number,
): Promise<string | undefined> | string | undefined {
  const { model } = context.program;
  switch (type) {
    case 'members':
      return model.types.stateOfMembers(name);
    case 'any member':
      return node === STANDARD_LIBRARY_NODE
        ? model.types.whole.of(ALL_GLOBALS)
        : allMembersFor(model, node, context.hash);
    case 'import':
      return stateOfImport(name, node, context);
    default:
      return context.states.of(type, name);
  }
}

/** What the name leads to, and not the way there, which may differ in another checkout. */
async function stateOfImport(
  name: string,
  node: number,
  { program, project, files, guard }: CheckContext,
): Promise<string | undefined> {
  const { directory } = program.files[node];
  if (!guard.mayFollow(name, directory)) return undefined;
  const { targets } = await program.resolve(directory, { kind: 'import', name });
  const { names, types } = program.model;
  const stateOfPackage = (path: string): string | undefined => {
    const node = program.graph.indexOf.get(path);
    return node === undefined
      ? files.hashOf(path)
      : types.declared.of(names.entity(node, 'namespace'));
  };
  // A module of the project is there for a class that the template uses, which is in the key.
  return targets
    .map(({ path, external }) => (external ? stateOfPackage(path) : subjectOf(project.root, path)))
    .join();
}
