export interface RunRequest {
  readonly outputs: Record<string, string>;
  readonly entry: string;
  readonly html: string;
}

export type FromSandbox = { type: 'ran' } | { type: 'failed' | 'error'; message: string };
