import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { ROOT } from '../../harness/paths.js';
import * as library from '../../src/index.js';

const EXAMPLE = /@example\n\s*\* ```ts\n(.*?)\n\s*\* ```/gs;

// An example may use the library's exports and these variables without declaring them.
const PRELUDE = `
import type { ABI, Action } from '@wharfkit/antelope';
import type { ProposalId, Review, Signer, Wallet } from './index.js';
import { ${Object.keys(library)} } from './index.js';
declare const client: MsigClient, id: ProposalId, signer: Signer, wallet: Wallet;
declare const actions: Action[], review: Review, wasm: Uint8Array, abi: ABI;
`;

const read = (path) => readFileSync(join(ROOT, 'src', path), 'utf8');

function typeErrors(examples) {
  const file = join(ROOT, 'src/examples.ts');
  const text = PRELUDE + examples.map((code) => `async () => {\n${code}\n};\n`).join('');
  const { options } = ts.convertCompilerOptionsFromJson(
    JSON.parse(read('../tsconfig.json')).compilerOptions,
    ROOT,
  );
  const host = ts.createCompilerHost(options);
  const readFile = host.readFile;
  host.readFile = (path) => (path === file ? text : readFile(path));
  const program = ts.createProgram([file], options, host);
  return ts
    .getPreEmitDiagnostics(program, program.getSourceFile(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

describe("the examples in the library's doc comments", () => {
  it('cover every public method of MsigClient and MsigActions', () => {
    for (const [path, name] of [
      ['client.ts', 'MsigClient'],
      ['msig/actions.ts', 'MsigActions'],
    ]) {
      const source = ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest, true);
      const methods = source.statements
        .find((node) => ts.isClassDeclaration(node) && node.name.text === name)
        .members.filter(ts.isMethodDeclaration)
        .filter((method) => !(ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Private));
      const without = methods.filter(
        (method) => !ts.getJSDocTags(method).some(({ tagName }) => /^(example|internal)$/.test(tagName.text)),
      );
      expect(methods).to.have.length.above(5);
      expect(without.map((method) => method.name.text)).to.deep.equal([]);
    }
  });

  it('pass the type checker', () => {
    const examples = readdirSync(join(ROOT, 'src'), { recursive: true })
      .filter((path) => path.endsWith('.ts'))
      .flatMap((path) => [...read(path).matchAll(EXAMPLE)])
      .map(([, code]) => code.replace(/^\s*\* ?/gm, ''));
    expect(examples).to.have.length.above(40);
    // The wrong example shows that the checker really reads them.
    expect(typeErrors([...examples, 'client.noSuchMethod();'])).to.deep.equal([
      "Property 'noSuchMethod' does not exist on type 'MsigClient'.",
    ]);
  });
});
