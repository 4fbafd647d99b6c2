import { show } from './errors';

export interface InputLimits {
  readonly maxModules: number;
  readonly maxModuleBytes: number;
}

export const DEFAULT_LIMITS: InputLimits = { maxModules: 100_000, maxModuleBytes: 33_554_432 };

export function assertModuleCount(count: number, { maxModules }: InputLimits): void {
  if (count <= maxModules) return;
  throw new RangeError(
    `angular-build-cache: the program has more than ${maxModules.toLocaleString('en')} modules. ` +
      'Raise the limit with withLimits({ maxModules }) or --max-modules.',
  );
}

export function assertModuleSize(path: string, bytes: number, maxBytes: number): void {
  if (bytes <= maxBytes) return;
  const limit = maxBytes % 2 ** 20 === 0 ? `${maxBytes / 2 ** 20} MiB` : `${maxBytes} bytes`;
  throw new RangeError(
    `angular-build-cache: ${show(path)} is larger than ${limit}. ` +
      'Raise the limit with withLimits({ maxModuleBytes }) or --max-module-bytes.',
  );
}
