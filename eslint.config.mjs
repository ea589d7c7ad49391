import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A folder of lib/ may import from its own, and from the layers before it. */
const LAYERS = [
  ['catalog', 'host'],
  ['backend'],
  ['blas'],
  ['checking', 'matrix'],
  ['lapack', 'formats'],
  ['linalg', 'compat', 'conformance', 'tracing'],
  ['promises', 'cli', 'portable'],
];

/** Within a folder, what each part of it must not import. Files beside the parts tie them together. */
const PARTS = {
  'lapack/call': ['own/', 'vendor/', 'perform$', 'routine$'],
  'lapack/own': ['vendor/', 'perform$', 'routine$'],
  'lapack/vendor': ['own/', 'perform$', 'routine$'],
  'linalg/engine': ['[a-z-]+$'],
};

function restrict(folder, regexes) {
  const message = 'Imports point one way: see docs/architecture.md.';
  const patterns = regexes.map((regex) => ({ regex, message }));
  return {
    files: [`lib/${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

const layering = LAYERS.flatMap((layer, level) =>
  layer.flatMap((folder) => {
    const above = LAYERS.slice(level).flatMap((names) => names.filter((name) => name !== folder));
    const upwards = `^(\\.\\./)+(${above.join('|')})(/|$)`;
    const parts = Object.entries(PARTS).filter(([part]) => part.startsWith(`${folder}/`));
    return [
      restrict(folder, [upwards]),
      ...parts.map(([part, barred]) => restrict(part, [upwards, `^\\.\\./(${barred.join('|')})`])),
    ];
  }),
);

function onlyThroughEngine(...regexes) {
  const message =
    'Only backend/choice.ts loads an engine, and the rest use it through backend/engine.ts.';
  return ['error', { patterns: regexes.map((regex) => ({ regex, message })) }];
}

export default defineConfig(
  { ignores: ['dist', 'lib/generated', 'build', 'build-*', 'release'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      'no-nested-ternary': 'error',
      'no-sequences': ['error', { allowInParentheses: false }],
    },
    languageOptions: {
      globals: Object.fromEntries(
        Object.getOwnPropertyNames(globalThis).map((name) => [name, false]),
      ),
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs', globals: { __dirname: false } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['lib/**/*.ts'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { 'no-console': 'error' },
  },
  layering,
  {
    files: ['lib/**/*.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': onlyThroughEngine('/addon$', '/wasm/'),
    },
  },
  {
    files: ['lib/backend/choice*.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': 'off' },
  },
);
