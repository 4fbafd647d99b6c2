/** An edit of the sample that shows one rule of the cache. */
export interface Lesson {
  readonly title: string;
  readonly rule: string;
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

export const LESSONS: readonly Lesson[] = [
  {
    title: 'Change a method body',
    rule: 'The pipe’s API is the same, so the components that use it are reused.',
    path: 'price-pipe.ts',
    before: `'$' +`,
    after: `'€' +`,
  },
  {
    title: 'Rename an input',
    rule: 'The component that uses the badge is compiled too, though nobody edited it.',
    path: 'badge.ts',
    before: 'tone',
    after: 'variant',
  },
  {
    title: 'Make a selector match',
    rule: 'The directive now matches the heading, so that component is compiled too.',
    path: 'highlight.ts',
    before: `'[appHighlight]'`,
    after: `'[appHighlight], h1'`,
  },
];
