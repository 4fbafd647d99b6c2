// `npm run demo`
import { showBundling } from './bundle.mjs';
import { showCompiling } from './compile.mjs';

try {
  await showCompiling();
  showBundling();
} catch (error) {
  console.error(`\nThe demo failed: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
