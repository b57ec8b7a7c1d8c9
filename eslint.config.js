import js from '@eslint/js';
import imports, { createNodeResolver } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

// The library's layers, lowest first. A layer imports only from itself and the layers before it.
const LAYERS = [
  'antelope',
  'chain',
  'msig',
  'simulate',
  'activity',
  'review',
  'treasury',
  'compose',
  'send',
  'client.ts',
  'index.ts',
  'internal.ts',
];
const ENTRIES = ['index.ts', 'internal.ts'];

// What each part of src/ may import, besides itself.
const MAY_IMPORT = {
  ...Object.fromEntries(LAYERS.map((layer, i) => [layer, LAYERS.slice(0, i)])),
  emulator: ['antelope'],
  artifacts: ENTRIES,
  demo: [...ENTRIES, 'artifacts', 'emulator'],
  web: ENTRIES,
  cli: [...ENTRIES, 'artifacts', 'demo', 'web/setup.ts'],
};

// The page's layers, lowest first. Each folder is one feature.
const PAGE = [
  'setup.ts',
  'core',
  'ui',
  'wallets',
  'examination',
  'compose',
  'lists',
  'proposal',
  'treasury',
  'settings',
  'app.tsx',
];

const zones = [
  ...Object.entries(MAY_IMPORT).map(([part, below]) => ({
    target: `src/${part}`,
    from: 'src',
    except: [part, ...below],
  })),
  ...PAGE.map((part, i) => ({ target: `src/web/${part}`, from: 'src/web', except: PAGE.slice(0, i + 1) })),
  // Simulated approvals and the probe stay inside simulate/, so that no other code can hand them to a signer.
  {
    target: Object.keys(MAY_IMPORT)
      .filter((part) => part !== 'simulate')
      .map((part) => `src/${part}`),
    from: 'src/simulate',
    except: ['simulate.ts', 'scan.ts', 'dry-run.ts', 'obstacles.ts', 'types.ts'],
  },
  // Within review/, only evidence/ and the files that call it may make requests to a node.
  {
    target: ['steps', 'effects', 'findings', 'text', 'examine.ts', 'compare.ts'].map(
      (part) => `src/review/${part}`,
    ),
    from: [
      'src/chain/view.ts',
      'src/simulate/simulate.ts',
      'src/review/evidence/gather.ts',
      'src/review/evidence/queue.ts',
    ],
  },
  { target: 'src', from: ['harness', 'scripts', 'bench', 'tests'] },
  { target: ['harness', 'scripts', 'bench'], from: 'tests' },
  { target: 'harness', from: ['scripts', 'bench'] },
];

export default typescript.config(
  { ignores: ['dist/', '.cache/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { 'import-x': imports },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [
        createNodeResolver({ extensions: ['.ts', '.js'], extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } }),
      ],
    },
    rules: {
      curly: ['error', 'multi-line'],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
    },
  },
  {
    files: ['assembly/**', 'probe/**', 'demo-contract/**', 'harness/assembly/**'],
    // AssemblyScript's integer literals have all 64 bits.
    rules: { 'no-loss-of-precision': 'off' },
  },
  {
    // The library runs in a browser too.
    files: [...LAYERS, 'web'].flatMap((layer) => [`src/${layer}`, `src/${layer}/**`]),
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*'] }],
      'no-restricted-globals': ['error', 'Buffer', 'process'],
    },
  },
  { files: ['src/antelope/**'], rules: { 'no-restricted-globals': ['error', 'Buffer', 'process', 'fetch'] } },
);
