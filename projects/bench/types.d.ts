/** Text by path. */
export type Sources = Record<string, string>;

export type Shape = 'tangled' | 'standalone';
export type EditKind = 'template' | 'leafBody' | 'sharedBody' | 'sharedInput';
/** A file, the text to find in it, and what the `n`th edit puts in its place. */
export type Edit = [path: string, from: string, to: (n: number) => string];

/** How many of each the tangled app has. */
export type Counts = Record<'panels' | 'services' | 'models' | 'desks', number>;

export interface Component {
  folder: string;
  file: string;
  name: string;
  /** Spreads the components over the services. */
  seed: number;
  /** Selectors. */
  children: string[];
}

/** A process that has ended. */
export interface Run {
  milliseconds: number;
  megabytes: number;
  output: string;
}

export interface Comparison {
  name: string;
  base: number;
  ours: number;
  unit: string;
  ratio: string;
}

export interface Commit {
  name: string;
  run: Run;
  ngc: Run;
  compiled?: number;
  checked?: number;
}

/** Measures one part of the benchmark, a row at a time. */
export type Part<Row> = (shape: Shape, components: number) => AsyncGenerator<Row>;

export interface Table<Row> {
  head: string;
  line(row: Row): string;
}
