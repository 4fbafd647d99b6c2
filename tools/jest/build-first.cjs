const { execFileSync } = require('node:child_process');

module.exports = () => {
  execFileSync(process.execPath, ['tools/build-library.mjs', '--if-stale'], { stdio: 'inherit' });
};
