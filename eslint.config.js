import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Folders of src/, lowest first. Each may import only from those before it. */
const LAYERS = [
  'support',
  'wasm',
  'spec',
  'constraints',
  'catalogue',
  'bases',
  'problem',
  'analysis',
  'solvers',
  'benchmark',
  'playground',
  'io',
  'protocol',
  'harness',
  'report',
  'cli',
];
/** Up to here, code also runs in browsers. */
const LAST_PORTABLE = LAYERS.indexOf('playground');
/** Up to here, code decides the bits of a problem. */
const LAST_EXACT = LAYERS.indexOf('solvers');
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

const layerRules = LAYERS.map((layer, level) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${['index\\.js', ...LAYERS.slice(level + 1).map((higher) => `${higher}/`)].join('|')})`,
            message: 'Imports point one way.',
          },
          ...(level <= LAST_PORTABLE
            ? [{ regex: '^node:', message: 'This code also runs in browsers.' }]
            : []),
        ],
      },
    ],
    ...(level <= LAST_EXACT && {
      'no-restricted-properties': [
        'error',
        ...ENGINE_DEPENDENT.map((property) => ({
          object: 'Math',
          property,
          message: 'Its last bits vary by engine.',
        })),
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'BinaryExpression[operator="**"]', message: 'Its last bits vary by engine.' },
      ],
    }),
  },
}));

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
      'prefer-const': ['error', { destructuring: 'all' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**', 'assembly/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  { files: ['assembly/**/*.ts'], processor: withoutDecorators, rules: { eqeqeq: 'off' } },
  ...layerRules,
];
