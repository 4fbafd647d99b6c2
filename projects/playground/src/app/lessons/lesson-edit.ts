import type { Lesson } from './lessons';

/** A `//` that follows a colon is part of a URL. */
const COMMENT = /(?<!:)\/\/.*|\/\*[^]*?\*\/|<!--[^]*?-->/;

export interface LessonEdit {
  readonly isUndoing: boolean;
  readonly source: string;
}

/** What the lesson's button would do: nothing, if the user's edits leave that in doubt. */
export function editFor(lesson: Lesson, source: string): LessonEdit | undefined {
  const applied = replaced(source, lesson, lesson.before, lesson.after);
  const undone = replaced(source, lesson, lesson.after, lesson.before);
  const isUndoing = undone !== source;
  if (isUndoing === (applied !== source)) return undefined;
  return { isUndoing, source: isUndoing ? undone : applied };
}

function replaced(source: string, { places }: Lesson, from: string, to: string): string {
  const text = from.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const patterns = places.map(([lead, tail]) => `(?<=${lead.source})${text}(?=${tail.source})`);
  const pattern = new RegExp([COMMENT.source, ...patterns].join('|'), 'g');
  return source.replace(pattern, (match) => (match === from ? to : match));
}
