import * as v from 'valibot';
import type { BuildDiagnostic } from '../../api';
import { CannotSlice } from '../../backend/backend';
import { type EsbuildMessage, fromRecord, withPaths } from '../../backend/diagnostics';
import type { Check, RecordedDiagnostic } from '../../backend/results';
import { isDeclarationFile, locate } from '../../files/paths';
import { parseJson } from '../../parse-json';
import type { BuildContext } from '../../program/build-context';
import type { Program } from '../../program/program-reader';
import type { CliMessage } from './cli-host';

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
    messages: all.map(({ severity, stage, forTarget }) => ({
      severity,
      stage,
      content: located(parseMessage(forTarget), root),
    })),
  };
}

function parseMessage(json: string | undefined): EsbuildMessage {
  const note = { text: v.string(), location: v.nullish(v.looseObject({ file: v.string() })) };
  const message = v.object({ ...note, notes: v.optional(v.array(v.object(note))) });
  const parsed = parseJson(message, json);
  if (parsed) return parsed;
  throw new CannotSlice('one of its stored diagnostics is damaged');
}

const located = ({ text, location, notes }: EsbuildMessage, root: string): EsbuildMessage => ({
  text: withPaths(text, root),
  ...(location && { location: { ...location, file: locate(root, location.file) } }),
  ...(notes && { notes: notes.map((note) => located(note, root)) }),
});
