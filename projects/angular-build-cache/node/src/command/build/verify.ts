import type { BuildDiagnostic, BuildResult, Tsconfig } from 'angular-build-cache/internal';
import { DEFAULT_LIMITS, InputReader, ProjectFiles } from 'angular-build-cache/internal';
import { nodePlatform } from '../../compiler/angular-compiler';
import { NodeDisk } from '../../files/node-disk';
import { areDeclarationsAlike, areMessagesAlike } from './union-order';

/** How a build compares with a clean one, in sentences. */
export interface Verdict {
  readonly differences: string[];
  /** Differences in the order of a union alone, which do not count. */
  readonly reordered: string[];
}

type Texts = ReadonlyMap<string, string>;

const ONLY_ORDER = 'differs from that of a clean build only in the order of a union';

/** Builds the project once more, whole and with nothing reused, and says how `cached` differs. */
export async function verify(
  root: string,
  tsconfig: Tsconfig,
  cached: BuildResult,
): Promise<Verdict> {
  const platform = nodePlatform(root, new NodeDisk());
  const files = new ProjectFiles((await platform.prepare()).disk, platform.codec.hash);
  files.update(new Map(), Infinity);
  const limits = { ...DEFAULT_LIMITS, maxModules: Infinity };
  const input = new InputReader(root, limits, platform.includePaths).read([], tsconfig);
  const project = { ...input.project, target: { name: 'ngc' } as const };
  const { signal } = new AbortController();
  const backend = await platform.open({ project, files, signal, report: () => undefined });
  const clean = await backend.buildWhole();

  const ok = !clean.diagnostics.some(({ severity }) => severity === 'error');
  const outputs = new Map(ok ? clean.modules.flatMap(([, written]) => written) : []);
  const verdict: Verdict = { differences: [], reordered: [] };
  compareOutputs(outputs, new Map(Object.entries(cached.outputs)), verdict);
  // A warning about a file's encoding has no line, and is this package's own.
  const reported = cached.diagnostics.filter((it) => !it.path || it.line);
  compareDiagnostics(clean.diagnostics, reported, verdict);
  return verdict;
}

function compareOutputs(clean: Texts, cached: Texts, verdict: Verdict): void {
  for (const path of new Set([...clean.keys(), ...cached.keys()])) {
    if (clean.get(path) === cached.get(path)) continue;
    if (isReordered(path, clean, cached))
      verdict.reordered.push(`the output ${path} ${ONLY_ORDER}`);
    else verdict.differences.push(`the output ${path} differs from that of a clean build`);
  }
}

function isReordered(path: string, clean: Texts, cached: Texts): boolean {
  const [a, b] = [clean.get(path), cached.get(path)];
  if (a === undefined || b === undefined || a === b) return false;
  if (/\.d\.[cm]?ts$/.test(path)) return areDeclarationsAlike(a, b);
  // The map of a declaration file follows its members about.
  const withoutPositions = (map: string): string => map.replace(/"mappings":"[^"]*"/, '');
  return (
    path.endsWith('.map') &&
    withoutPositions(a) === withoutPositions(b) &&
    isReordered(path.slice(0, -'.map'.length), clean, cached)
  );
}

function compareDiagnostics(
  clean: BuildDiagnostic[],
  cached: BuildDiagnostic[],
  verdict: Verdict,
): void {
  const headOf = ({ path, line, column, code }: BuildDiagnostic): string =>
    `${path ? `${path}:${line}:${column} ` : ''}${code}`;
  const describe = (it: BuildDiagnostic): string => `${headOf(it)}: ${it.message}`;
  const without = (all: BuildDiagnostic[], others: BuildDiagnostic[]): BuildDiagnostic[] => {
    const rest = new Map(all.map((it) => [describe(it), it]));
    for (const other of others) rest.delete(describe(other));
    return [...rest.values()];
  };
  const surplus = without(cached, clean);
  for (const missing of without(clean, cached)) {
    const twin = surplus.findIndex(
      (it) => headOf(it) === headOf(missing) && areMessagesAlike(it.message, missing.message),
    );
    if (twin < 0) {
      verdict.differences.push(`only a clean build reports ${describe(missing)}`);
    } else {
      surplus.splice(twin, 1);
      verdict.reordered.push(`the text of ${headOf(missing)} ${ONLY_ORDER}`);
    }
  }
  verdict.differences.push(...surplus.map((it) => `a clean build does not report ${describe(it)}`));
}
