import type { AnalysedProgram } from '../../analysis/analyser';
import type { HotEdits } from '../../backend/backend';
import { type EmitPlan, emitSliceOf } from '../../emit/output.kind';
import { isOnFile, locateRecorded, textsAmong } from '../../files/dependencies';
import { ancestorsOf, isLibrarySubject, locate } from '../../files/paths';
import type { BuildContext } from '../../program/build-context';

// What `ng serve` and `--watch` need besides the outputs.

/** The components that a warm-up compiles. More would keep a real edit waiting. */
const WARM_UP_COMPONENTS = 6;

/** Each file of the program, with its templates and style sheets. */
export function resourcesOf(program: AnalysedProgram): Map<string, string[]> {
  return new Map(program.files.map(({ path }, node) => [path, resourcesIn(program, node)]));
}

function resourcesIn({ files, analyses, resourcesOf }: AnalysedProgram, node: number): string[] {
  const { directory } = files[node];
  const templates = textsAmong(resourcesOf(node), directory).map(([path]) => path);
  return [...templates, ...(analyses.get(node)?.sheets ?? []).map((it) => locate(directory, it))];
}

/** The resources that were not found, and where a relative import that leads nowhere most likely points. */
export function missingFilesOf(
  context: BuildContext,
  { files, resourcesOf }: AnalysedProgram,
): string[] {
  const candidates = files.flatMap(({ subject, directory, outline, links }, node) => {
    if (isLibrarySubject(subject)) return [];
    const resources = resourcesOf(node)
      .filter(isOnFile)
      .map(([, path]) => locateRecorded(context.project.root, directory, path));
    const imports = outline.references
      .filter((_, index) => !links.some(({ reference }) => reference === index))
      .filter(({ name }) => name.startsWith('.'))
      .map(({ name }) => name.replace(/\.[jt]s$/, ''))
      .flatMap((name) => (name.endsWith('.json') ? name : [`${name}.ts`, `${name}/index.ts`]));
    return [...resources, ...imports].map((path) => locate(directory, path));
  });
  // A watcher may miss a file that comes together with its folder, but it sees the folder.
  return [...new Set(candidates.flatMap(ancestorsOf))].filter((it) => !context.files.kindOf(it));
}

/** These are no records: which components an edit touches depends on the text that it replaced. */
export async function hotUpdatesOf(
  context: BuildContext,
  program: AnalysedProgram,
  assets: EmitPlan['assets'],
  edits: HotEdits,
): Promise<Map<string, string> | undefined> {
  const nodes = componentsOf(program).filter((node) =>
    [program.files[node].path, ...resourcesIn(program, node)].some((it) => edits.has(it)),
  );
  if (nodes.length === 0) return undefined;
  const backend = await context.backend();
  const updates = await backend.hotUpdates({ ...emitSliceOf(program, nodes, assets), edits });
  return updates.length > 0 ? new Map(updates) : undefined;
}

/** Compiles a few components for nothing, which loads the compiler and parses what all of them need. */
export async function warmUp(context: BuildContext, program: AnalysedProgram): Promise<void> {
  const components = componentsOf(program);
  const stride = Math.ceil(components.length / WARM_UP_COMPONENTS);
  const nodes = components.filter((_, index) => index % stride === 0);
  const backend = await context.backend();
  await backend.check(program.sliceOf(nodes));
  await backend.emit(emitSliceOf(program, nodes, new Map()));
}

const componentsOf = ({ analyses, graph }: AnalysedProgram): number[] =>
  [...analyses]
    .filter(([, { classes }]) => classes.some(({ kind }) => kind === 'component'))
    .map(([node]) => node)
    .filter((node) => !graph.external.has(node))
    .sort((a, b) => a - b);
