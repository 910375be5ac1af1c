import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { oneWay } from './scripts/lint/imports.js';

/** Lowest first. Each may import only from those before it. A folder stands after those that lie within it. */
const LAYERS = [
  'src/core/support',
  'src/core/linear-algebra',
  'src/core/wasm',
  'src/core/spec',
  'src/core/constraints',
  'src/core/formula/functions',
  'src/core/formula/expression',
  'src/core/formula/language',
  'src/core/formula/proofs',
  'src/core/formula/lowering',
  'src/core/formula/safeguards',
  'src/core/formula/kernels',
  'src/core/formula/plan',
  'src/core/formula/load',
  'src/core/formula',
  'src/core/formula/residuals',
  'src/core/minimiser',
  'src/core/bases/catalogue',
  'src/core/bases',
  'src/core/judge',
  'src/core/problem/layout',
  'src/core/problem/objective',
  'src/core/problem/methods',
  'src/core/problem',
  'src/core/analysis',
  'src/core',
  'src/benchmark/solvers',
  'src/benchmark/run',
  'src/benchmark/naming',
  'src/benchmark/cutest',
  'src/benchmark/suites',
  'src/benchmark/analysis/statistics',
  'src/benchmark/analysis/pairs',
  'src/benchmark/analysis/factors',
  'src/benchmark/analysis/findings',
  'src/benchmark/analysis',
  'src/benchmark/expect',
  'src/benchmark/hunt',
  'src/benchmark',
  'src/io/files',
  'src/io/text',
  'src/io/formats',
  'src/io/table',
  'src/io/read',
  'src/io/runs',
  'src/io/model',
  'src/io/source/program',
  'src/io/source/lower',
  'src/io/source',
  'src/io/write',
  'src/io',
  'src/playground/problem',
  'src/playground/slice',
  'src/playground/workers',
  'src/playground/controls',
  'src/playground/state',
  'src/playground/jobs',
  'src/playground/charts',
  'src/playground',
  'src/cli/protocol',
  'src/cli/harness/system',
  'src/cli/harness/version',
  'src/cli/harness',
  'src/cli/render/tables',
  'src/cli/render/page-data',
  'src/cli/render/figures',
  'src/cli/render/in-page',
  'src/cli/render/html',
  'src/cli/render/report',
  'src/cli/render/comparison',
  'src/cli/terminal',
  'src/cli/options',
  'src/cli/commands',
  'src/cli',
];
/** This code also runs in browsers. */
const PORTABLE = [
  'src/core/**',
  'src/benchmark/**',
  'src/io/model/**',
  'src/io/source/**',
  'src/io/text/typed-list.ts',
  'src/io/text/typed-numbers.ts',
  'src/playground/**',
];
/** This code decides the bits of a problem, and of the reference solvers' steps. */
const EXACT = ['src/core/**', 'src/benchmark/solvers/**'];
const ENGINE_DEPENDENT = [
  'random',
  'exp',
  'expm1',
  'log',
  'log1p',
  'log2',
  'log10',
  'pow',
  'cbrt',
  'hypot',
  'sin',
  'cos',
  'tan',
  'atan',
  'atan2',
];

const VARIES = 'Its last bits vary by engine.';

const layerRules = [
  {
    files: ['src/**'],
    plugins: { imports: { rules: { 'one-way': oneWay(LAYERS) } } },
    rules: { 'imports/one-way': 'error' },
  },
  {
    files: PORTABLE,
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^node:', allowTypeImports: true, message: 'This code also runs in browsers.' },
          ],
        },
      ],
    },
  },
  {
    files: ['src/**'],
    ignores: ['src/core/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: 'core/judge/(?!index)', message: 'Use what core/judge/index.ts offers.' }] },
      ],
    },
  },
  {
    files: EXACT,
    rules: {
      'no-restricted-properties': [
        'error',
        ...ENGINE_DEPENDENT.map((property) => ({ object: 'Math', property, message: VARIES })),
      ],
      'no-restricted-syntax': ['error', { selector: 'BinaryExpression[operator="**"]', message: VARIES }],
    },
  },
];

/** AssemblyScript allows decorators on functions, which TypeScript's parser refuses. Blanks keep the columns right. */
const withoutDecorators = {
  meta: { name: 'without-decorators' },
  preprocess: (text) => [
    text.replace(/@(inline|external\(.*\))/g, (decorator) => ' '.repeat(decorator.length)),
  ],
  postprocess: (messages) => messages.flat(),
};

export default [
  { ignores: ['build/', 'dist/', 'out/'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      'one-var': ['error', 'never'],
      'no-nested-ternary': 'error',
      'prefer-const': ['error', { destructuring: 'all' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**', 'assembly/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['assembly/**/*.ts'],
    processor: withoutDecorators,
    rules: { eqeqeq: 'off', 'max-len': ['error', 120] },
  },
  ...layerRules,
];
