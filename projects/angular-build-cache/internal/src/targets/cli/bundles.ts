import type { AnalysedProgram } from '../../analysis/analyser';
import { quote } from '../../analysis/sources';
import { inlineStyleKey } from '../../backend/backend';
import type { Check, ComponentStyle } from '../../backend/results';
import { type KeyedAssets, NO_ASSETS } from '../../emit/output.kind';
import { heading, short } from '../../engine/key';
import type { Result } from '../../engine/kind';
import { locate, relativePath } from '../../files/paths';
import type { BuildContext } from '../../program/build-context';
import type { ScannedFile } from '../../program/scanner';
import type { CliHost, StyleRequest } from './cli-host';

// The CLI's bundler may read any file, through a PostCSS plugin for one, and its work has effects
// such as images in the output. So it is always asked, and what it gives is part of an output's key.

/** Gets the CSS of every component. */
export async function bundleStyles(
  context: BuildContext,
  cli: Pick<CliHost, 'bundleStyles'>,
  { files, analyses }: Pick<AnalysedProgram, 'files' | 'analyses'>,
): Promise<Map<number, KeyedAssets>> {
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
): KeyedAssets {
  const sheets = new Map<string, string>();
  const inlineStyles = new Map<string, string>();
  for (const request of requests) {
    const { sheet, text = '', containingFile } = request;
    const template = containingFile === module.path ? undefined : containingFile;
    if (sheet) sheets.set(sheet, css.get(request)!);
    else inlineStyles.set(inlineStyleKey(text, template), css.get(request)!);
  }
  const nameOf = (path: string): string => relativePath(project.root, path);
  const labelOf = ({ sheet, order, className }: StyleRequest): string =>
    sheet ? quote(nameOf(sheet)) : `style ${order! + 1} of ${quote(className)}`;
  const part = {
    hash: hash(JSON.stringify(requests.map((it) => css.get(it)))),
    parts: () => ({
      files: heading([...sheets.keys()].map((it) => [nameOf(it), short(files.hashOf(it) ?? '')])),
      styles: heading(requests.map((it) => [labelOf(it), short(hash(css.get(it)!))])),
    }),
  };
  return { sheets, inlineStyles, part };
}

/** Adds the bundles of web workers, whose names go into the modules that start them. */
export async function withWorkers(
  { hash }: BuildContext,
  cli: CliHost,
  { files }: AnalysedProgram,
  checks: ReadonlyMap<number, Result<Check>>,
  styles: ReadonlyMap<number, KeyedAssets>,
): Promise<Map<number, KeyedAssets>> {
  const all = new Map(styles);
  const starting = [...checks]
    .map(([node, { value }]) => [node, value] as const)
    .filter(([, it]) => it.workers?.length)
    .sort(([a], [b]) => a - b);
  const answers = await cli.bundleWorkers(
    starting.flatMap(([node, { workers = [] }]) =>
      workers.map((url) => ({ url, containingFile: files[node].path })),
    ),
  );
  let taken = 0;
  for (const [node, { workers: urls = [] }] of starting) {
    const names = answers.slice(taken, (taken += urls.length));
    const own = styles.get(node) ?? NO_ASSETS;
    all.set(node, {
      ...own,
      workers: new Map(urls.map((url, index) => [url, names[index]])),
      part: {
        hash: hash(JSON.stringify([own.part!.hash, names])),
        parts: () => ({
          ...own.part!.parts(),
          workers: heading(urls.map((url, index) => [`the worker ${quote(url)}`, names[index]])),
        }),
      },
    });
  }
  return all;
}
