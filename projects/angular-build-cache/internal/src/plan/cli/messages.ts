import type { BuildDiagnostic } from '../../api';
import { CannotSlice } from '../../backend';
import type { CliMessage, EsbuildMessage } from '../../cli';
import { isDeclarationFile, locate } from '../../files/paths';
import type { Program } from '../../program/program-reader';
import { parseCliMessage } from '../../store/record-schema';
import type { Check, RecordedDiagnostic } from '../../store/records';
import type { BuildContext } from '../build-context';
import { fromRecord, withPaths } from '../diagnostics';

type Staged = RecordedDiagnostic & Pick<CliMessage, 'stage'>;

/**
 * The diagnostics that the CLI reports, which are those of every stage. It asks Angular for them
 * module by module, so it never hears of an error in metadata that points to any other file.
 */
export function asTheCliReports(
  { project: { root } }: BuildContext,
  { files, graph }: Program,
  found: Check['diagnostics'],
): { diagnostics: BuildDiagnostic[]; messages: CliMessage[] } {
  const isInModule = ({ path }: Staged): boolean =>
    path !== undefined && !isDeclarationFile(path) && graph.indexOf.has(locate(root, path));
  const all: Staged[] = [
    ...files.flatMap(({ outline }) =>
      outline.syntaxErrors.map((it): Staged => ({ ...it, stage: 'syntax' })),
    ),
    ...found.filter((it) => it.stage !== 'metadata' || isInModule(it)),
  ];
  return {
    diagnostics: all.map((it) => fromRecord(it, root)),
    messages: all.map(({ severity, stage, forCli = '' }) => {
      const content = parseCliMessage(forCli);
      if (!content) throw new CannotSlice('one of its stored diagnostics is damaged');
      return { severity, stage, content: located(content, root) };
    }),
  };
}

const located = ({ text, location, notes }: EsbuildMessage, root: string): EsbuildMessage => ({
  text: withPaths(text, root),
  ...(location && { location: { ...location, file: locate(root, location.file) } }),
  ...(notes && { notes: notes.map((note) => located(note, root)) }),
});
