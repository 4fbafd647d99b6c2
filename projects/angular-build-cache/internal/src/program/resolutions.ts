import type { Reference } from '../backend/results';
import { locateRecorded } from '../files/dependencies';
import type { BuildContext } from './build-context';
import { resolutionKind } from './resolution.kind';

export interface ResolvedFile {
  readonly path: string;
  readonly external: boolean;
  readonly packageId: string | undefined;
}

/** A reference from one folder and, once it is resolved, where it leads, with absolute paths. */
export interface ResolvedReference extends Reference {
  readonly directory: string;
  targets: readonly ResolvedFile[];
  detail: string;
}

/** Where references lead. It is valid for as long as the layout of the files stays the same. */
export class Resolutions {
  /** By folder and name, not by a joined key: a restart looks up thousands, and few are distinct. */
  private readonly known = new Map<string, Map<string, ResolvedReference[]>>();
  private readonly unresolved = new Set<ResolvedReference>();

  /** The result has its targets after the next `resolve`. */
  ask(directory: string, { kind, name }: Reference): ResolvedReference {
    let byName = this.known.get(directory);
    if (!byName) this.known.set(directory, (byName = new Map()));
    let reference = byName.get(name)?.find((other) => other.kind === kind);
    if (!reference) {
      reference = { kind, name, directory, targets: [], detail: '' };
      byName.set(name, [...(byName.get(name) ?? []), reference]);
      this.unresolved.add(reference);
    }
    return reference;
  }

  async resolve(context: BuildContext): Promise<void> {
    const { engine, files, project } = context;
    const references = [...this.unresolved];
    if (references.length === 0) return;
    const results = await engine.run(resolutionKind, references, context);
    for (const reference of references) {
      const { targets, detail } = results.get(reference)!.value;
      reference.detail = detail;
      reference.targets = targets.map(({ path, external, followLinks, packageId }) => {
        const located = locateRecorded(project.root, reference.directory, path);
        return { path: followLinks ? files.realPathOf(located) : located, external, packageId };
      });
      this.unresolved.delete(reference);
    }
  }
}
