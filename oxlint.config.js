import { defineConfig } from 'oxlint';

/** Each may import only those before it. */
const CORE_LAYERS = [
  'simd',
  'linalg',
  'special',
  'trees',
  'formula',
  'kernels',
  'butterfly',
  'fourier',
  'inverse',
  'solvers',
  'formats',
  'signals',
  'methods',
  'preconditioners',
  'settings',
  'pipeline',
  'series',
  'scattering',
  'seismic',
  'learning',
  'networks',
  'pictures',
  'studies',
];
const TESTS = ['**/*.test.ts', 'test/**', 'e2e/**'];
const ASSEMBLY = 'src/core/simd/assembly/**';

function forbid(files, regex, message) {
  return {
    files,
    excludeFiles: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
}

const errors = (names) => Object.fromEntries(names.map((name) => [name, 'error']));

/** They need the types that tests do without. */
const TYPED_RULES = [
  'await-thenable',
  'no-array-delete',
  'no-base-to-string',
  'no-duplicate-type-constituents',
  'no-floating-promises',
  'no-for-in-array',
  'no-implied-eval',
  'no-misused-promises',
  'no-redundant-type-constituents',
  'no-unnecessary-type-assertion',
  'no-unsafe-argument',
  'no-unsafe-assignment',
  'no-unsafe-call',
  'no-unsafe-enum-comparison',
  'no-unsafe-member-access',
  'no-unsafe-return',
  'no-unsafe-unary-minus',
  'only-throw-error',
  'prefer-promise-reject-errors',
  'require-await',
  'restrict-plus-operands',
  'restrict-template-expressions',
  'unbound-method',
].map((name) => `typescript/${name}`);

export default defineConfig({
  ignorePatterns: ['dist', 'test-results', 'src/core/*/generated'],
  plugins: ['typescript', 'react'],
  jsPlugins: ['./scripts/lint-rules.js'],
  categories: { correctness: 'error' },
  env: { builtin: true, browser: true, node: true, serviceworker: true },
  rules: {
    ...errors([
      'no-case-declarations',
      'no-empty',
      'no-fallthrough',
      'no-prototype-builtins',
      'no-regex-spaces',
      'no-unexpected-multiline',
      'no-useless-assignment',
      'no-var',
      'prefer-const',
      'prefer-rest-params',
      'prefer-spread',
      'preserve-caught-error',
      'no-array-constructor',
      'no-new-func',
      'playground/one-declaration-each',
      'react/unsupported-syntax',
      'typescript/ban-ts-comment',
      'typescript/no-empty-object-type',
      'typescript/no-explicit-any',
      'typescript/no-namespace',
      'typescript/no-require-imports',
      'typescript/no-unnecessary-type-constraint',
      'typescript/no-unsafe-function-type',
    ]),
    // These object to plain idioms, such as a default for an array's missing element, or the sorting of text.
    'typescript/no-meaningless-void-operator': 'off',
    'typescript/no-useless-default-assignment': 'off',
    'typescript/require-array-sort-compare': 'off',
    'react/jsx-key': 'off',
    // It serves React's compiler, which the build does not use.
    'react/preserve-manual-memoization': 'off',
  },
  overrides: [
    { files: ['app/**'], rules: errors(['react/rules-of-hooks']) },
    { files: ['**/*.js'], rules: errors(['no-undef']) },
    {
      files: ['**/*.{ts,tsx}'],
      excludeFiles: [...TESTS, ASSEMBLY],
      rules: {
        ...errors(TYPED_RULES),
        'typescript/explicit-function-return-type': ['error', { allowExpressions: true }],
        'no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      },
    },
    {
      files: ['src/core/**'],
      excludeFiles: TESTS,
      rules: {
        'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'self', 'process', 'Buffer'],
      },
    },
    ...CORE_LAYERS.map((layer, k) =>
      forbid(
        [`src/core/${layer}/**`],
        `^(node:|react)|/(${[...CORE_LAYERS.slice(k + 1), 'workers', 'cli', 'app'].join('|')})/`,
        `core/${layer} may import only the layers below it.`,
      ),
    ),
    forbid(
      ['src/library/**'],
      '^node:|/(workers|cli|app)/',
      'The library runs anywhere, on the calling thread.',
    ),
    forbid(['src/workers/**'], '/(cli|app)/', 'Workers import only the core.'),
    forbid(['src/cli/**'], '/app/', 'The command line does not import the app.'),
    forbid(['app/**'], '^node:|/cli/|/core/simd/', 'The app computes through the workers.'),
    forbid(
      ['app/plots/**'],
      '^node:|/cli/|/core/simd/|/state/|/workers/',
      'A plot takes data in and sends events out.',
    ),
  ],
});
