import { walkDepthFirst } from '../program/graph-walks';
import type { Analysis, ClassLink, DecoratedClass } from '../backend/results';
import type { NameTable } from './name-table';

type Analyses = ReadonlyMap<number, Pick<Analysis, 'classes'>>;

/** The first link to each NgModule in typings, in the order that Angular works out the scopes. */
export function firstLinksToLibraries(names: NameTable, analyses: Analyses): ClassLink[] {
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
      : step.links.filter(({ role }) => !['declares', 'extends', 'restsOn'].includes(role));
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
