import { type Disk, locate, relativePath } from 'angular-build-cache/internal';

const QUESTIONS = ['kind', 'hash', 'realPath', 'directories'] as const;
type Question = (typeof QUESTIONS)[number];

/** For each kind of question, the paths from the root that it was asked about, and the answers. */
export type Answers = Record<Question, [path: string, answer: string][]>;

function ask(disk: Disk, root: string, question: Question, path: string): string {
  switch (question) {
    case 'kind':
      return disk.kindOf(path) ?? '';
    case 'hash':
      return disk.hashOf(path) ?? '';
    case 'realPath': {
      const real = disk.realPathOf(path);
      return real === path ? '' : relativePath(root, real) || '.';
    }
    case 'directories':
      return disk.directoriesIn(path).join('/');
  }
}

/** A view of the disk that knows every question put to it since the build began. */
export class TrackedDisk implements Disk {
  private readonly asked: Record<Question, Set<string>> = {
    kind: new Set(),
    hash: new Set(),
    realPath: new Set(),
    directories: new Set(),
  };

  constructor(
    private readonly disk: Disk,
    private readonly root: string,
  ) {}

  refresh(maxFileBytes: number): boolean {
    for (const question of QUESTIONS) this.asked[question].clear();
    return this.disk.refresh(maxFileBytes);
  }

  kindOf(path: string): 'file' | 'directory' | undefined {
    this.asked.kind.add(path);
    return this.disk.kindOf(path);
  }

  textOf(path: string): string | undefined {
    this.asked.hash.add(path);
    return this.disk.textOf(path);
  }

  hashOf(path: string): string | undefined {
    this.asked.hash.add(path);
    return this.disk.hashOf(path);
  }

  realPathOf(path: string): string {
    this.asked.realPath.add(path);
    return this.disk.realPathOf(path);
  }

  directoriesIn(path: string): string[] {
    this.asked.directories.add(path);
    return this.disk.directoriesIn(path);
  }

  malformedFiles(): string[] {
    return this.disk.malformedFiles();
  }

  /** Those that the build got: the disk remembers them, whatever has been edited since. */
  answers(): Answers {
    const { disk, root, asked } = this;
    const to = (question: Question, paths = [...asked[question]]): [string, string][] =>
      paths.map((path) => [relativePath(root, path), ask(disk, root, question, path)]);
    // A file that has a text is a file.
    const unread = [...asked.kind].filter((path) => !asked.hash.has(path) || !disk.hashOf(path));
    return {
      kind: to('kind', unread),
      hash: to('hash'),
      realPath: to('realPath'),
      directories: to('directories'),
    };
  }

  /** Whether the disk gives these answers now. Texts are read: no size or time is trusted. */
  gives(answers: Answers, maxFileBytes: number): boolean {
    const { disk, root } = this;
    disk.refresh(maxFileBytes);
    // Texts first, as an edit is the likeliest change.
    return (['hash', 'kind', 'realPath', 'directories'] as const).every((question) =>
      answers[question].every(
        ([path, answer]) => ask(disk, root, question, locate(root, path)) === answer,
      ),
    );
  }
}
