const childProcess = require('node:child_process');

module.exports = () => {
  childProcess.execFileSync(process.execPath, ['tools/build-library.mjs', '--if-stale'], {
    stdio: 'inherit',
  });
  // For the workers: the compiler makes much short-lived garbage, which a larger young generation collects sooner.
  process.execArgv.push('--max-semi-space-size=64');
};
