import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A folder of lib/ may import from its own, and from the layers before it. */
const LAYERS = [
  ['catalog'],
  ['backend'],
  ['blas'],
  ['checking', 'matrix'],
  ['lapack', 'formats'],
  ['linalg', 'compat', 'conformance'],
  ['promises', 'cli'],
];

const layering = LAYERS.flatMap((layer, level) =>
  layer.map((folder) => {
    const above = LAYERS.slice(level).flatMap((names) => names.filter((name) => name !== folder));
    const pattern = {
      regex: `^(\\.\\./)+(${above.join('|')})(/|$)`,
      message: 'Imports point one way: see docs/architecture.md.',
    };
    return {
      files: [`lib/${folder}/**/*.ts`],
      rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
    };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'lib/generated', 'build', 'build-*', 'release'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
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
);
