import type { CliMessage, EsbuildMessage } from 'angular-build-cache/internal';
import { relative } from 'node:path';
import { areMessagesAlike } from '../command/build/union-order';
import type { AngularCompilation, EmittedFile } from './internals/shapes';
import type { Compiled } from './protocol';
import { say } from './say';

type Outcome = Pick<Compiled, 'files' | 'messages'>;

const INLINE_MAP = /(?<=\/\/# sourceMappingURL=data:application\/json;charset=utf-8;base64,).*$/;

/** Compares a cached compilation with the CLI's own. A difference becomes an error of the build. */
export async function verify(
  cached: Outcome,
  own: AngularCompilation,
  initialize: () => Promise<unknown>,
): Promise<Outcome> {
  let differences: string[];
  try {
    await initialize();
    differences = await differencesFrom(own, cached);
  } finally {
    await own.close?.();
  }
  if (differences.length === 0) {
    say('verified: equal to the compilation of the Angular CLI');
    return cached;
  }
  for (const difference of differences) say(`verify: ${difference}`);
  const content = { text: 'The cached compilation differs from that of the Angular CLI.' };
  const error: CliMessage = { severity: 'error', stage: 'syntax', content };
  return { ...cached, messages: [...cached.messages, error] };
}

export async function differencesFrom(
  own: Pick<AngularCompilation, 'emitAffectedFiles' | 'diagnoseFiles'>,
  cached: Outcome,
): Promise<string[]> {
  const [ours, theirs] = [codeIn(cached.files), codeIn(await own.emitAffectedFiles())];
  const { errors = [], warnings = [] } = await own.diagnoseFiles();
  const ofSeverity = (severity: CliMessage['severity']): EsbuildMessage[] =>
    cached.messages.filter((it) => it.severity === severity).map(({ content }) => content);
  return [
    ...[...new Set([...ours.keys(), ...theirs.keys()])]
      .filter((path) => ours.get(path) !== theirs.get(path))
      .map((path) => `the code of ${relative('.', path)} differs`),
    ...differentMessages(ofSeverity('error'), errors),
    ...differentMessages(ofSeverity('warning'), warnings),
  ];
}

/** As far as the bundler reads it, which is not JSON, nor the name of the file in a source map. */
function codeIn(files: Iterable<EmittedFile>): Map<string, string> {
  const withoutName = (map: string): string =>
    JSON.stringify({ ...(JSON.parse(Buffer.from(map, 'base64').toString()) as object), file: '' });
  return new Map(
    [...files]
      .filter(({ filename }) => !filename.endsWith('.json'))
      .map(({ filename, contents }) => [filename, contents.replace(INLINE_MAP, withoutName)]),
  );
}

function differentMessages(
  ours: readonly EsbuildMessage[],
  theirs: readonly EsbuildMessage[],
): string[] {
  const unmatched = [...theirs];
  const extra = ours.filter((message) => {
    const index = unmatched.findIndex((other) => areAlike(message, other));
    return index < 0 || !unmatched.splice(index, 1);
  });
  return [
    ...extra.map(({ text }) => `only the cache reports "${text}"`),
    ...unmatched.map(({ text }) => `only the Angular CLI reports "${text}"`),
  ];
}

/** The order in a union may differ. */
function areAlike(a: EsbuildMessage, b: EsbuildMessage): boolean {
  const placeOf = ({ location }: EsbuildMessage): string =>
    JSON.stringify(location ?? null, ['file', 'line', 'column', 'length', 'lineText']);
  const [notes, otherNotes] = [a.notes ?? [], b.notes ?? []];
  return (
    placeOf(a) === placeOf(b) &&
    areMessagesAlike(a.text, b.text) &&
    notes.length === otherNotes.length &&
    notes.every((note, index) => areAlike(note, otherNotes[index]))
  );
}
