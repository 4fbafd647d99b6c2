/** In percent of what is in use. Go's own is 100. */
const GROWTH = '300';

/**
 * Lets an esbuild that `work` starts collect its garbage less often. Most of what it makes in one
 * build stays in use to the end, and its own command does not collect at all.
 */
export async function withRoomForEsbuild<T>(work: () => Promise<T>): Promise<T> {
  const { env } = process;
  if (env['GOGC'] !== undefined) return work();
  env['GOGC'] = GROWTH;
  try {
    return await work();
  } finally {
    delete env['GOGC'];
  }
}
