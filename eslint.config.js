import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const mayNotImport = (folder, others) => ({
  files: [`${folder}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: `^(\\.\\./)+(${others.join('|')})/`, message: `${folder}/ may not depend on that folder.` },
          ...(folder === 'models' ? [{ regex: '^node:', message: 'Models do no I/O.' }] : []),
        ],
      },
    ],
  },
});

export default defineConfig(
  { ignores: ['dist', 'gxb-out'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['{vcd,models,harness}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
    },
  },
  mayNotImport('vcd', ['models', 'vectors', 'harness', 'test']),
  mayNotImport('models', ['vcd', 'vectors', 'harness', 'test']),
  mayNotImport('harness', ['test']),
);
