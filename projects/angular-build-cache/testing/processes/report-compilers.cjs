const { Session } = require('node:inspector');

// The debugger knows every script, whether it came by require or by import.
process.on('exit', () => {
  const packages = new Set();
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => {
    const [, name] =
      /node_modules\/(typescript|sass|@angular\/compiler[^/]*)\//.exec(params.url) ?? [];
    if (name) packages.add(name);
  });
  session.post('Debugger.enable');
  session.disconnect();
  process.stderr.write([...packages].sort().join(' '));
});
