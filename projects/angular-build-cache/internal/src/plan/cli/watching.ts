import type { HotEdits } from '../../cli';
import { ancestorsOf, isLibrarySubject, locate } from '../../files/paths';
import type { ScannedFile } from '../../program/scan';
import type { Analysis } from '../../store/records';
import type { AnalysedProgram } from '../analyser';
import type { BuildContext } from '../build-context';
import { emitInputOf } from '../emitter';
import type { ModuleStyles } from '../styles';

// What `ng serve` and `--watch` need besides the outputs.

/** The components that a rehearsal compiles. More would keep a real edit waiting. */
const REHEARSED = 6;

/** Each file of the program, with its templates and style sheets. */
export function resourcesOf({ files, analyses }: AnalysedProgram): Map<string, string[]> {
  return new Map(files.map((file, node) => [file.path, resourcesIn(file, analyses.get(node))]));
}

function resourcesIn({ directory }: ScannedFile, analysis: Analysis | undefined): string[] {
  const templates = analysis?.probes.filter(([kind]) => kind === 'text').map(([, path]) => path);
  return [...(templates ?? []), ...(analysis?.sheets ?? [])].map((it) => locate(directory, it));
}

/** The resources that were not found, and where a relative import that leads nowhere most likely points. */
export function missingFilesOf(
  context: BuildContext,
  { files, analyses }: AnalysedProgram,
): string[] {
  const candidates = files.flatMap(({ subject, directory, outline, links }, node) => {
    if (isLibrarySubject(subject)) return [];
    const resources = analyses.get(node)?.probes.map(([, path]) => path) ?? [];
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
  styles: ReadonlyMap<number, ModuleStyles>,
  edits: HotEdits,
): Promise<Map<string, string> | undefined> {
  const { files, analyses } = program;
  const nodes = componentsOf(program).filter((node) =>
    [files[node].path, ...resourcesIn(files[node], analyses.get(node))].some((it) => edits.has(it)),
  );
  if (nodes.length === 0) return undefined;
  const inputs = nodes.map((node) => emitInputOf(styles.get(node)));
  const backend = await context.backend();
  const updates = await backend.hotUpdates({ ...program.sliceOf(nodes), inputs, edits });
  return updates.length > 0 ? new Map(updates) : undefined;
}

/** Compiles a few components for nothing, which loads the compiler and parses what all of them need. */
export async function rehearse(
  context: BuildContext,
  program: AnalysedProgram,
  styles: ReadonlyMap<number, ModuleStyles>,
): Promise<void> {
  const components = componentsOf(program);
  const stride = Math.ceil(components.length / REHEARSED);
  const nodes = components.filter((_, index) => index % stride === 0);
  const slice = program.sliceOf(nodes);
  const backend = await context.backend();
  await backend.check(slice);
  await backend.emit({ ...slice, inputs: nodes.map((node) => emitInputOf(styles.get(node))) });
}

const componentsOf = ({ analyses, graph }: AnalysedProgram): number[] =>
  [...analyses]
    .filter(([, { classes }]) => classes.some(({ kind }) => kind === 'component'))
    .map(([node]) => node)
    .filter((node) => !graph.external.has(node))
    .sort((a, b) => a - b);
