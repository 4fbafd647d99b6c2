import type { AnalysedProgram } from '../../analysis/analyser';
import { filesAmong } from '../../analysis/sources';
import type { Sheet } from '../../backend/backend';
import type { Check } from '../../backend/results';
import type { KeyedAssets } from '../../emit/output.kind';
import { heading, short } from '../../engine/key';
import { locate, parentOf, relativePath } from '../../files/paths';
import type { BuildContext } from '../../program/build-context';
import { styleKind } from './style.kind';

export interface Styles {
  /** They go into an output last, so no check depends on them. */
  readonly byModule: ReadonlyMap<number, KeyedAssets>;
  readonly errors: Check['diagnostics'];
}

const isSass = (path: string): boolean => /\.s[ac]ss$/.test(path);

/** Gets the CSS of every component. Each Sass sheet and inline style is a record of its own. */
export async function compileStyles(
  context: BuildContext,
  { files, analyses }: AnalysedProgram,
): Promise<Styles> {
  const { engine, hash, project } = context;
  const { root } = project;
  const { compile, inlineStyleLanguage: language } = project.styles;
  const shared = new Map<string, Sheet>();
  const wanted = [...analyses]
    .sort(([a], [b]) => a - b)
    .map(([node, { sheets, inlineStyles }]) => {
      const paths = sheets.map((sheet) => locate(files[node].directory, sheet));
      for (const path of paths) if (isSass(path) && !shared.has(path)) shared.set(path, { path });
      const inline =
        language === 'scss' || language === 'sass'
          ? inlineStyles.map((text) => ({ text, language }))
          : [];
      const sass = [
        ...paths.flatMap((path) => shared.get(path) ?? []),
        ...inline.map((it): Sheet => ({ path: files[node].path, inline: it })),
      ];
      const hasLess =
        paths.some((path) => path.endsWith('.less')) ||
        (language === 'less' && inlineStyles.length > 0);
      return { node, paths, sass, hasLess };
    });
  if (compile && wanted.some(({ hasLess }) => hasLess)) {
    context.warn('Less is not compiled: it goes into the outputs as it is written, as with ngc.');
  }

  const sheets = compile ? [...new Set(wanted.flatMap(({ sass }) => sass))] : [];
  const compiled = await engine.run(styleKind, sheets, context);

  const byModule = new Map<number, KeyedAssets>();
  for (const { node, paths, sass } of wanted) {
    const cssOf = (sheet: Sheet): string => compiled.get(sheet)?.value.css ?? '';
    const plain = paths
      .filter((path) => !isSass(path))
      .map((path) => [path, context.files.hashOf(path) ?? '']);
    const filesRead = (): [string, string][] => [
      ...plain.map(([path, hash]): [string, string] => [relativePath(root, path), short(hash)]),
      ...sass.flatMap((sheet) =>
        filesAmong(compiled.get(sheet)!.dependencies, parentOf(sheet.path), root),
      ),
    ];
    const part = {
      hash: [...plain.map(([, hash]) => hash), ...sass.map((it) => hash(cssOf(it)))].join(),
      parts: () => ({ files: heading(filesRead()) }),
    };
    byModule.set(node, {
      sheets: new Map(sass.flatMap((sheet) => (sheet.inline ? [] : [[sheet.path, cssOf(sheet)]]))),
      inlineStyles: new Map(
        sass.flatMap((sheet) => (sheet.inline ? [[sheet.inline.text, cssOf(sheet)]] : [])),
      ),
      // Where Sass is left out, an output with any styles will do.
      part: !compile && sass.length > 0 ? undefined : part,
    });
  }
  const errors = wanted.flatMap(({ sass }) =>
    sass.flatMap((sheet) => compiled.get(sheet)?.value.errors ?? []),
  );
  return {
    byModule,
    errors: [...new Set(errors)].map((error) => ({ ...error, stage: 'metadata' })),
  };
}
