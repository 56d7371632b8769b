import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

/** Each folder of src/ may import only those before it. */
const LAYERS = [
  'core',
  'io',
  'gpu',
  'cpu',
  'steps',
  'sources',
  'engine',
  'params',
  'models',
  'tiles',
  'elements',
  'hosts',
];

const importsPointOneWay = LAYERS.slice(0, -1).map((layer, i) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: `^(\\.\\./)+(${LAYERS.slice(i + 1).join('|')})/[^?]*$` }] },
    ],
  },
}));

export default ts.config(
  { ignores: ['dist', 'site', '.site'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['tests/**', 'bench/**'],
    languageOptions: {
      // What functions that run in the page can see.
      globals: Object.fromEntries(
        ['pf', 'plot', 'layer', 'link', 'app', '$', 'axe', 'events', 'GPUBufferUsage', 'GPUMapMode'].map(
          (name) => [name, 'readonly'],
        ),
      ),
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      // An element's class gets the types of its options, and the DOM those of our events, from an interface of the same name.
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
      '@typescript-eslint/no-unsafe-declaration-merging': 'off',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/hosts/cli/**'],
    // The types of Node are there for the command line and the tiles' files. All else must also run in a page.
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'setImmediate'] },
  },
  importsPointOneWay,
  {
    files: ['src/**/*.ts'],
    plugins: { pixelfold: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'pixelfold/no-import-cycle': 'error' },
  },
);
