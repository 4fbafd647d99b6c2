import type { AnalysedProgram } from '../../analysis/analyser';
import type { Address } from '../../backend/results';
import { isDeclarationFile } from '../../files/paths';

/**
 * A class that an exported one shows to its users, as an NgModule's export or as a host directive,
 * but that the entry point does not export. Angular refuses a flat module with such a class.
 */
export function privateClassIn(
  { analyses, graph }: AnalysedProgram,
  exported: readonly Address[],
): string | undefined {
  const names = new Set(exported.map((it) => JSON.stringify(it)));
  const isExported = (address: Address): boolean => names.has(JSON.stringify(address));
  const shown = [...analyses].flatMap(([node, { classes }]) =>
    classes
      .filter(({ name }) => isExported([graph.names[node], name]))
      .flatMap(({ links }) => links.filter(({ role }) => role === 'exports' || role === 'restsOn')),
  );
  const isOwnClass = ([file, name]: Address): boolean =>
    !isDeclarationFile(file) &&
    !!analyses.get(graph.names.indexOf(file))?.classes.some((it) => it.name === name);
  return shown.find(({ to }) => !isExported(to) && isOwnClass(to))?.to[1];
}
