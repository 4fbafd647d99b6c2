import type { EmitInput, Sheet } from '../backend';
import { locate, parentOf, relativePath, subjectOf } from '../files/paths';
import { needsOf } from '../store/history';
import type { Basis, Check } from '../store/records';
import type { AnalysedProgram } from './analyser';
import type { BuildContext } from './build-context';
import { short, textsIn } from './reasons';

/** The styles of a module. They go into its output last, so its check does not depend on them. */
export interface ModuleStyles extends Omit<EmitInput, 'formerFacts'> {
  readonly fingerprint: string;
  /** Its Sass was left out, so an output with any styles will do. */
  readonly isIncomplete: boolean;
  /** The files that they come from, each with a fingerprint of its text. */
  inputs(): [string, string][];
  bundles?(): Basis['bundles'];
}

export interface Styles {
  readonly byModule: ReadonlyMap<number, ModuleStyles>;
  readonly errors: Check['diagnostics'];
}

const isSass = (path: string): boolean => /\.s[ac]ss$/.test(path);

/** Gets the CSS of every component. Each Sass sheet and inline style is a record of its own. */
export async function compileStyles(
  context: BuildContext,
  { files, analyses }: AnalysedProgram,
): Promise<Styles> {
  const { book, guard, hash, project } = context;
  const { root } = project;
  const { compile, includePaths, inlineStyleLanguage: language } = project.styles;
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

  const searched = JSON.stringify(includePaths.map((path) => relativePath(root, path)));
  const compiled = await book.obtain(
    compile ? [...new Set(wanted.flatMap(({ sass }) => sass))] : [],
    {
      kind: 'style',
      subject: ({ path }) => subjectOf(root, path),
      needs: ({ path, inline }) =>
        needsOf(
          inline ? hash(JSON.stringify(inline)) : (context.files.hashOf(path) ?? ''),
          searched,
        ),
      holds: ({ probes }, { path }) => guard.probesHold(probes, parentOf(path)),
    },
    async (misses) => (await context.backend()).compileStyles(misses),
  );

  const byModule = new Map<number, ModuleStyles>();
  for (const { node, paths, sass } of wanted) {
    const cssOf = (sheet: Sheet): string => compiled.get(sheet)?.css ?? '';
    const plain = paths
      .filter((path) => !isSass(path))
      .map((path) => [path, context.files.hashOf(path) ?? '']);
    const isIncomplete = !compile && sass.length > 0;
    byModule.set(node, {
      sheets: new Map(sass.flatMap((sheet) => (sheet.inline ? [] : [[sheet.path, cssOf(sheet)]]))),
      inlineStyles: new Map(
        sass.flatMap((sheet) => (sheet.inline ? [[sheet.inline.text, cssOf(sheet)]] : [])),
      ),
      fingerprint: isIncomplete
        ? 'incomplete'
        : [...plain.map(([, text]) => text), ...sass.map((it) => hash(cssOf(it)))].join(),
      isIncomplete,
      inputs: () => [
        ...plain.map(([path, text]): [string, string] => [relativePath(root, path), short(text)]),
        ...sass.flatMap((sheet) =>
          textsIn(compiled.get(sheet)?.probes ?? [], parentOf(sheet.path), root),
        ),
      ],
    });
  }
  const errors = wanted.flatMap(({ sass }) =>
    sass.flatMap((sheet) => compiled.get(sheet)?.errors ?? []),
  );
  return {
    byModule,
    errors: [...new Set(errors)].map((error) => ({ ...error, stage: 'metadata' })),
  };
}
