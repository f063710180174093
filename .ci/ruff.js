// Runs Ruff's linter and formatter on Python files. Debian 12 has no Ruff, but npm has its library.
// Usage: node ruff.js [--write] FILE...
'use strict';

const fs = require('fs');
const { Workspace, PositionEncoding } = require('@astral-sh/ruff-wasm-nodejs');

const settings = {
  'line-length': 120,
  'target-version': 'py311',
  lint: { select: ['E', 'F', 'W', 'B', 'UP', 'C4', 'RET', 'PLE', 'PLW'] },
};
const ruff = new Workspace(settings, PositionEncoding.Utf16);
const writes = process.argv[2] === '--write';

for (const file of process.argv.slice(writes ? 3 : 2)) {
  const text = fs.readFileSync(file, 'utf8');
  const formatted = ruff.format(text);
  const problems = ruff.check(formatted).map((each) => `${each.start_location.row}: ${each.code} ${each.message}`);
  if (writes) fs.writeFileSync(file, formatted);
  else if (formatted !== text) problems.push(' not formatted; run .ci/lint --write');
  for (const problem of problems) console.error(`${file}:${problem}`);
  if (problems.length > 0) process.exitCode = 1;
}
