import { locate, subjectOf } from '../files/paths';
import type { Reference } from '../store/records';
import type { BuildContext } from '../plan/build-context';

export interface Target {
  readonly path: string;
  readonly external: boolean;
  readonly packageId: string | undefined;
}

/** A reference from one folder and, once it is resolved, where it leads, with absolute paths. */
export interface Lead extends Reference {
  readonly directory: string;
  targets: readonly Target[];
  note: string;
}

/** Where references lead. What it has found holds while the layout of the files does. */
export class Resolutions {
  /** By folder and name, not by a joined key: a restart looks up thousands, and few are distinct. */
  private readonly leads = new Map<string, Map<string, Lead[]>>();
  private readonly unresolved = new Set<Lead>();

  /** The lead has its targets after the next `resolve`. */
  ask(directory: string, { kind, name }: Reference): Lead {
    let byName = this.leads.get(directory);
    if (!byName) this.leads.set(directory, (byName = new Map()));
    let lead = byName.get(name)?.find((other) => other.kind === kind);
    if (!lead) {
      lead = { kind, name, directory, targets: [], note: '' };
      byName.set(name, [...(byName.get(name) ?? []), lead]);
      this.unresolved.add(lead);
    }
    return lead;
  }

  async resolve(context: BuildContext): Promise<void> {
    const { book, files, guard, project } = context;
    const resolutions = await book.obtain(
      [...this.unresolved],
      {
        kind: 'resolution',
        subject: ({ directory }) => `${subjectOf(project.root, directory)}/`,
        needs: ({ kind, name }) => `${kind} ${name}`,
        holds: ({ probes, targets }, { directory }) =>
          targets.every(({ path }) => guard.mayRead(locate(directory, path), directory)) &&
          guard.probesHold(probes, directory),
      },
      async (misses) => (await context.backend()).resolve(misses),
    );
    for (const [lead, { targets, note }] of resolutions) {
      lead.note = note;
      lead.targets = targets.map(({ path, external, followLinks, packageId }) => {
        const located = locate(lead.directory, path);
        return { path: followLinks ? files.realPathOf(located) : located, external, packageId };
      });
    }
    this.unresolved.clear();
  }
}
