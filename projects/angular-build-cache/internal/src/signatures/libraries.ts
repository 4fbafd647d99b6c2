import type { Slice } from '../backend';
import type { BuildContext } from '../plan/build-context';
import { walkDepthFirst } from '../program/graph';
import { WHOLE_PROGRAM } from '../program/program-reader';
import type { Analysis, ClassLink, DecoratedClass, LibraryModule } from '../store/records';
import type { Closures } from './closures';
import type { Entity, NameTable } from './name-table';

type Analyses = ReadonlyMap<number, Pick<Analysis, 'classes'>>;

/** Gets the NgModules in typings as Angular reads them for the whole program. */
export async function readLibraries(
  context: BuildContext,
  { names, types, analyses }: { names: NameTable; types: Closures<Entity>; analyses: Analyses },
  slice: Slice,
): Promise<LibraryModule[]> {
  const links = firstLinksToLibraries(names, analyses);
  if (links.length === 0) return [];
  const needs = context.hash(
    JSON.stringify(
      links.map(({ to, owner }) => [to, owner, names.at(to).map((it) => types.of(it))]),
    ),
  );
  const answers = await context.book.obtain(
    [needs],
    { kind: 'libraries', subject: () => WHOLE_PROGRAM, needs: () => needs },
    async () => [await (await context.backend()).readLibraries({ ...slice, links })],
  );
  return answers.get(needs)!;
}

/** In the order that Angular follows them, as it works out one scope after another. */
function firstLinksToLibraries(names: NameTable, analyses: Analyses): ClassLink[] {
  const classesAt = ({ to: [file, name] }: ClassLink): DecoratedClass[] =>
    analyses
      .get(names.program.graph.indexOfName.get(file) ?? -1)
      ?.classes.filter((it) => it.name === name) ?? [];
  const all = [...analyses].sort(([a], [b]) => a - b).flatMap(([, { classes }]) => classes);
  const declarers = new Map(
    all.flatMap((module) =>
      module.links
        .filter(({ role }) => role === 'declares')
        .flatMap(classesAt)
        .map((it) => [it, module] as const),
    ),
  );

  type Step = DecoratedClass | ClassLink;
  const next = (step: Step): Step[] => {
    if ('role' in step) return classesAt(step).filter(({ kind }) => kind === 'module');
    const declarer = step.kind === 'component' && declarers.get(step);
    return declarer
      ? [declarer]
      : step.links.filter(({ role }) => role !== 'declares' && role !== 'restsOn');
  };
  const met = new Set<Step>();
  const first = new Map<string, ClassLink>();
  const meet = (step: Step): boolean => {
    if ('role' in step && step.isLibraryModule && !first.has(step.to.join()))
      first.set(step.to.join(), step);
    return met.size < met.add(step).size;
  };
  for (const start of all) walkDepthFirst<Step>(start, next, meet, () => undefined);
  return [...first.values()];
}
