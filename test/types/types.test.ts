import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { application } from '../support/application';
import { root, runNode } from '../support/child';
import { describeWithPeers, peerPath } from '../support/peers';
import { FOREIGN, LETTERS, MISSPELT, OPERANDS, PORTABLE, RANKS, STACKS } from './programs';

const EXAMPLES = Object.fromEntries(
  ['regression', 'kalman', 'pca', 'vibration', 'lqr', 'frechet', 'string', 'random'].map((name) => [
    `${name}.ts`,
    readFileSync(join(root, `examples/${name}.ts`), 'utf8'),
  ]),
);

const { folder, file } = application({
  '@types/node': join(root, 'node_modules/@types/node'),
  '@types/ndarray': peerPath('@types/ndarray'),
  '@stdlib/types': peerPath('@stdlib/types'),
});

it('the examples have no cast', () => {
  for (const text of Object.values(EXAMPLES))
    expect(text).not.toMatch(/^[^/\n]*(\bas |: any|\w!)/m);
});

function errorsIn(compiler, sources, settings = { skipLibCheck: true, types: ['node'] }) {
  const files = Object.entries(sources).map(([name, text]) => file(name, text));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    declaration: true,
    module: 'node16',
    ...settings,
  };
  file('tsconfig.json', JSON.stringify({ compilerOptions, files }));
  const { status, stdout, stderr } = runNode([join(compiler, 'bin/tsc')], { cwd: folder });
  return status === 0 ? '' : stdout + stderr || 'the compiler was stopped';
}

function testsWith(compiler) {
  it('types follow the operands, and the examples compile strictly', () => {
    const sources = {
      'stacks.ts': STACKS,
      'operands.mts': OPERANDS,
      'ranks.mts': RANKS,
      'letters.ts': LETTERS,
    };
    expect(errorsIn(compiler, { ...sources, ...EXAMPLES })).toBe('');
  });

  it('a misspelt option gets one error, which says what was meant', () => {
    const lines = errorsIn(compiler, { 'misspelt.ts': MISSPELT }).trim().split('\n');
    expect(lines.map((line) => /Did you mean to write '(\w+)'/.exec(line)?.[1] ?? line)).toEqual([
      'positiveDefinite',
      'vectors',
      'transposeA',
    ]);
  });

  it("blas-ec/portable's types need none of Node's", () => {
    expect(
      errorsIn(compiler, { 'page.mts': PORTABLE }, { skipDefaultLibCheck: true, types: [] }),
    ).toBe('');
  });
}

const [OURS, NEWEST] = [join(root, 'node_modules/typescript'), peerPath('typescript')];

describe('on TypeScript 5.9', () => testsWith(OURS));

describeWithPeers('on the newest TypeScript', () => testsWith(NEWEST));

describeWithPeers("ndarray's and stdlib's own types", () => {
  it.for([OURS, NEWEST])('pass for operands, with %s', (compiler) => {
    expect(errorsIn(compiler, { 'foreign.ts': FOREIGN })).toBe('');
  });
});
