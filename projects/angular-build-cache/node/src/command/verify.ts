import type { BuildDiagnostic, BuildResult, Tsconfig } from 'angular-build-cache/internal';
import { DEFAULT_LIMITS, InputReader, ProjectFiles } from 'angular-build-cache/internal';
import { nodePlatform } from '../angular-compiler';
import { NodeDisk } from '../node-disk';

/** Builds the project once more, whole and with nothing reused, and says how `cached` differs. */
export async function verify(
  root: string,
  tsconfig: Tsconfig,
  cached: BuildResult,
): Promise<string[]> {
  const platform = nodePlatform(root, new NodeDisk());
  const files = new ProjectFiles((await platform.prepare()).disk, platform.codec.hash);
  files.update(new Map(), Infinity);
  const limits = { ...DEFAULT_LIMITS, maxModules: Infinity };
  const { project } = new InputReader(root, limits).read([], tsconfig);
  const { signal } = new AbortController();
  const backend = await platform.open({ project, files, signal, report: () => undefined });
  const clean = await backend.buildWhole();

  const ok = !clean.diagnostics.some(({ severity }) => severity === 'error');
  const outputs = new Map(ok ? clean.modules.flatMap(([, written]) => written) : []);
  const paths = new Set([...outputs.keys(), ...Object.keys(cached.outputs)]);
  const describe = ({ path, line, column, code, message }: BuildDiagnostic): string =>
    `${path ? `${path}:${line}:${column} ` : ''}${code}: ${message}`;
  const expected = new Set(clean.diagnostics.map(describe));
  // A warning about a file's encoding has no line, and is this package's own.
  const actual = new Set(cached.diagnostics.filter((it) => !it.path || it.line).map(describe));
  return [
    ...[...paths]
      .filter((path) => outputs.get(path) !== cached.outputs[path])
      .map((path) => `the output ${path} differs from that of a clean build`),
    ...[...expected]
      .filter((it) => !actual.has(it))
      .map((it) => `only a clean build reports ${it}`),
    ...[...actual]
      .filter((it) => !expected.has(it))
      .map((it) => `a clean build does not report ${it}`),
  ];
}
