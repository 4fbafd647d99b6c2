import { isInside, locate, relativePath, subjectOf } from '../files/paths';
import type { Reference, Resolution } from '../store/records';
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
    const { book, files, guard } = context;
    const { root } = context.project;
    const resolutions = await book.obtain(
      [...this.unresolved],
      {
        kind: 'resolution',
        subject: ({ directory }) => `${subjectOf(root, directory)}/`,
        needs: ({ kind, name }) => `${kind} ${name}`,
        holds: (stored, { directory }) => {
          const { probes, targets } = withPaths(stored, (path) => fromRecord(path, root));
          return (
            targets.every(({ path }) => guard.mayRead(locate(directory, path), directory)) &&
            guard.probesHold(probes, directory)
          );
        },
      },
      async (misses) =>
        (await (await context.backend()).resolve(misses)).map((answer, index) =>
          withPaths(answer, (path) => toRecord(path, misses[index].directory, root)),
        ),
    );
    for (const [lead, { targets, note }] of resolutions) {
      lead.note = note;
      lead.targets = targets.map(({ path, external, followLinks, packageId }) => {
        const located = locate(lead.directory, fromRecord(path, root));
        return { path: followLinks ? files.realPathOf(located) : located, external, packageId };
      });
    }
    this.unresolved.clear();
  }
}

/** Begins a path that is relative to the root, not to the folder that the reference is in. */
const FROM_ROOT = '//';

/** From a package that is linked in from afar, the way to the project would spell out where that lies. */
function toRecord(path: string, directory: string, root: string): string {
  const owner = directory.split('/node_modules/')[0];
  if (owner === directory || isInside(owner, root)) return path;
  const located = locate(directory, path);
  const isNearby =
    isInside(located.replace(/\/(node_modules(\/.*)?|package\.json)$/, '') || '/', owner) ||
    isInside(owner, located);
  return isNearby ? path : FROM_ROOT + relativePath(root, located);
}

const fromRecord = (path: string, root: string): string =>
  path.startsWith(FROM_ROOT) ? locate(root, path.slice(FROM_ROOT.length)) : path;

function withPaths(
  { probes, targets, note }: Resolution,
  change: (path: string) => string,
): Resolution {
  return {
    probes: probes.map(([kind, path, answer]) => [kind, change(path), answer]),
    targets: targets.map((target) => ({ ...target, path: change(target.path) })),
    note,
  };
}
