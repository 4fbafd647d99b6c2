import { resolve } from 'pathe';
import { type CliTask, inlineStyleKey, type StyleRequest } from '../../cli';
import { isInside, locate, relativePath } from '../../files/paths';
import type { ScannedFile } from '../../program/scan';
import type { Check, ComponentStyle } from '../../store/records';
import type { AnalysedProgram } from '../analyser';
import type { BuildContext } from '../build-context';
import { hasErrors } from '../diagnostics';
import { quote, short } from '../reasons';
import type { ModuleStyles } from '../styles';

// The CLI's bundler may read any file, through a PostCSS plugin for one, and its work has effects
// such as images in the output. So it is always asked, and an output needs what it answered.

const NO_STYLES: ModuleStyles = {
  sheets: new Map(),
  inlineStyles: new Map(),
  fingerprint: '',
  isIncomplete: false,
  inputs: () => [],
};

/** Gets the CSS of every component. */
export async function bundleStyles(
  context: BuildContext,
  cli: CliTask,
  { files, analyses }: AnalysedProgram,
): Promise<Map<number, ModuleStyles>> {
  const styled = [...analyses]
    .filter(([, { bundled }]) => bundled?.length)
    .sort(([a], [b]) => a - b)
    .map(([node, { bundled = [] }]) => ({
      node,
      requests: bundled.map((style) => requestFor(style, files[node])),
    }));
  const all = styled.flatMap(({ requests }) => requests);
  const answers = await cli.bundleStyles(all);
  const css = new Map(all.map((request, index) => [request, answers[index]]));
  return new Map(
    styled.map(({ node, requests }) => [node, stylesOf(context, files[node], requests, css)]),
  );
}

function requestFor(
  { className, sheet, text, template, order }: ComponentStyle,
  { path, directory }: ScannedFile,
): StyleRequest {
  const containingFile = template === undefined ? path : locate(directory, template);
  return { containingFile, className, sheet: sheet && locate(directory, sheet), text, order };
}

function stylesOf(
  { hash, project, files }: BuildContext,
  module: ScannedFile,
  requests: readonly StyleRequest[],
  css: ReadonlyMap<StyleRequest, string>,
): ModuleStyles {
  const sheets = new Map<string, string>();
  const inlineStyles = new Map<string, string>();
  for (const request of requests) {
    const { sheet, text = '', containingFile } = request;
    const template = containingFile === module.path ? undefined : containingFile;
    if (sheet) sheets.set(sheet, css.get(request)!);
    else inlineStyles.set(inlineStyleKey(text, template), css.get(request)!);
  }
  const nameOf = (path: string): string => relativePath(project.root, path);
  return {
    sheets,
    inlineStyles,
    fingerprint: hash(JSON.stringify(requests.map((it) => css.get(it)))),
    isIncomplete: false,
    inputs: () => [...sheets.keys()].map((it) => [nameOf(it), short(files.hashOf(it) ?? '')]),
    bundles: () =>
      requests.map((it) => [
        it.sheet ? quote(nameOf(it.sheet)) : `style ${it.order! + 1} of ${quote(it.className)}`,
        short(hash(css.get(it)!)),
      ]),
  };
}

/** Adds the bundles of web workers, whose names go into the modules that start them. */
export async function withWorkers(
  { hash }: BuildContext,
  cli: CliTask,
  { files }: AnalysedProgram,
  checks: ReadonlyMap<number, Check>,
  styles: ReadonlyMap<number, ModuleStyles>,
): Promise<Map<number, ModuleStyles>> {
  const all = new Map(styles);
  const starting = [...checks].filter(([, it]) => it.workers?.length).sort(([a], [b]) => a - b);
  const answers = await cli.bundleWorkers(
    starting.flatMap(([node, { workers = [] }]) =>
      workers.map((url) => ({ url, containingFile: files[node].path })),
    ),
  );
  let taken = 0;
  for (const [node, { workers: urls = [] }] of starting) {
    const names = answers.slice(taken, (taken += urls.length));
    const own = styles.get(node) ?? NO_STYLES;
    all.set(node, {
      ...own,
      workers: new Map(urls.map((url, index) => [url, names[index]])),
      fingerprint: hash(JSON.stringify([own.fingerprint, names])),
      bundles: () => [
        ...(own.bundles?.() ?? []),
        ...urls.map((url, index): [string, string] => [`the worker ${quote(url)}`, names[index]]),
      ],
    });
  }
  return all;
}

/** What an output for the CLI depends on, although its facts do not show it. */
export function hiddenNeedsOf(
  { project, hash }: BuildContext,
  { path }: ScannedFile,
  { diagnostics, ties }: Check,
): string {
  // Facts rest on promises that errors keep, so a module with one is tied as its check is.
  const brokenPromises = hasErrors(diagnostics) ? hash(JSON.stringify(ties)) : '';
  const { root, compilerOptions: options, workingDirectory = '.' } = project;
  const rootDirs = [options['rootDirs'] ?? options['rootDir'] ?? workingDirectory].flat();
  // Hot replacement knows a component outside of those by its absolute path.
  const namesItsPlace =
    project.angularCompilerOptions['_enableHmr'] &&
    !rootDirs.some((it) => isInside(resolve(root, String(it)), path));
  return brokenPromises + (namesItsPlace ? hash(path) : '');
}
