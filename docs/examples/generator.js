// A generator in JavaScript: Mulberry32, which rngauge finds to repeat values too often. It prints
// doubles as text, and rngauge works out that they have 32 random bits.
//
//   rngauge test --exec 'node docs/examples/generator.js {seed}'
'use strict';

let state = Number(process.argv[2]) | 0;

function random() {
  state = (state + 0x6d2b79f5) | 0;
  let z = Math.imul(state ^ (state >>> 15), state | 1);
  z ^= z + Math.imul(z ^ (z >>> 7), z | 61);
  return ((z ^ (z >>> 14)) >>> 0) / 2 ** 32;
}

function writeBlock(error) {
  if (error) return; // The reader has enough.
  process.stdout.write(Array.from({ length: 4096 }, random).join('\n') + '\n', writeBlock);
}

process.stdout.on('error', () => {});
writeBlock();
