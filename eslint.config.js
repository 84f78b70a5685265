import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// The folders of src/ that each folder may import, besides `source`. Only `driver` and `cli` see Node.
const layers = {
  source: [],
  preprocess: [],
  syntax: ['preprocess'],
  sema: ['syntax'],
  check: ['sema'],
  ir: [],
  lower: ['sema', 'check', 'ir'],
  opt: ['ir'],
  isa: [],
  object: ['isa'],
  asm: ['isa', 'object'],
  codegen: ['check', 'ir', 'isa', 'asm'],
  platform: [],
  link: ['check', 'isa', 'object', 'asm', 'platform'],
  machine: ['isa', 'platform'],
  probe: ['machine', 'platform'],
  sim: ['isa', 'object', 'platform', 'machine'],
  interp: ['ir', 'isa', 'platform', 'machine'],
  timing: ['isa', 'object', 'platform'],
};

const layerRules = Object.entries(layers).map(([folder, allowed]) => {
  const others = [...Object.keys(layers), 'driver', 'cli'].filter(
    (name) => ![folder, 'source', ...allowed].includes(name),
  );
  const patterns = [
    { regex: `^(\\.\\./)+(${others.join('|')})/`, message: `${folder}/ may not import this folder.` },
    { regex: '^node:', message: 'Only driver/ and cli/ use Node; take a host interface instead.' },
  ];
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'src/syntax/generated'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] } },
  {
    files: ['{src,grammar,scripts,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // The type of a table of actions is inferred from the actions, each of which is annotated.
  {
    files: ['src/syntax/actions/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': [
        'error',
        {
          allowExpressions: true,
          allowedNames: ['declaration', 'declarator', 'expression', 'select', 'specifier', 'statement'].map(
            (name) => `${name}Actions`,
          ),
        },
      ],
    },
  },
  layerRules,
);
