import { setFlagsFromString } from 'node:v8';

/** By the version of V8, as it complains of a flag that it does not know. About five times its own limits. */
const FLAGS: Record<string, string> = {
  '11.3': '--interrupt-budget=600000',
  '12.4': '--invocation-count-for-turbofan=15000',
  '13.6': '--invocation-count-for-turbofan=15000',
};

/**
 * Has V8 optimize a function only once it is very hot. A build for one edit is over before most of
 * that work pays, and meanwhile it takes a whole core. This holds for the process, so it is for the
 * command alone.
 */
export function optimizeLater(): void {
  const flag = FLAGS[process.versions.v8.split('.', 2).join('.')];
  if (flag) setFlagsFromString(flag);
}
