import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
  { ignores: ['dist/', '.cache/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ['error', 'multi-line'] } },
  {
    files: ['assembly/**', 'harness/assembly/**'],
    // AssemblyScript's integer literals have all 64 bits.
    rules: { 'no-loss-of-precision': 'off' },
  },
  {
    files: ['src/{antelope,chain,drafts,proposals,review}/**', 'src/*.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', '**/cli/**', '**/emulator/**'] }],
      'no-restricted-globals': ['error', 'Buffer', 'process'],
    },
  },
);
