// Derives mutants from the source of the contract and of the review's rules.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../../harness/paths.js';

const RULES = 'src/review/findings';

const FLIPPED = {
  '==': '!=',
  '!=': '==',
  '===': '!==',
  '!==': '===',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};
const SHIFTED = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' };
const SWAPPED = { '&&': '||', '||': '&&' };

/** [rule, the node to replace, its replacement] for each rule that applies. */
function* changesAt(node, isRule) {
  // The review's rules use conditional expressions where the contract would use an `if`.
  if (isRule && ts.isConditionalExpression(node)) {
    yield ['always', node.condition, 'true'];
    yield ['never', node.condition, 'false'];
  }
  // This covers every check, every authorization and every table write.
  if (ts.isExpressionStatement(node) && ts.isCallExpression(node.expression)) yield ['drop', node, '{}'];
  if (ts.isIfStatement(node) && !node.elseStatement) yield ['skip', node.expression, 'false'];
  if (ts.isBinaryExpression(node)) {
    const [left, operator, right] = [node.left, node.operatorToken, node.right].map((part) => part.getText());
    for (const [rule, table] of Object.entries({ flip: FLIPPED, shift: SHIFTED, swap: SWAPPED })) {
      if (table[operator]) yield [rule, node, `(${left} ${table[operator]} ${right})`];
    }
    if ((operator === '==' || operator === '!=') && right !== 'null') {
      yield ['shift', node, `(${left} ${operator} ${right} + 1)`];
    }
  }
}

function mutantsOf(folder, file) {
  const [path, isRule] = [join(ROOT, folder, file), folder === RULES];
  const text = readFileSync(path, 'utf8');
  const mutants = [];
  const seen = new Map();
  const visit = (node) => {
    for (const [rule, target, replacement] of changesAt(node, isRule)) {
      // A mutant is named by its text and not its line number, so that edits elsewhere do not break equivalent.ts.
      const title = `${isRule ? 'findings/' : ''}${file}: ${rule} ${target.getText().replace(/\s+/g, ' ')}`;
      seen.set(title, (seen.get(title) ?? 0) + 1);
      const name = seen.get(title) > 1 ? `${title} #${seen.get(title)}` : title;
      mutants.push({
        name,
        path,
        isRule,
        source: text.slice(0, target.getStart()) + replacement + text.slice(target.getEnd()),
      });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  return mutants;
}

export function deriveMutants() {
  return ['assembly', RULES].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((file) => file.endsWith('.ts'))
      .sort()
      .flatMap((file) => mutantsOf(folder, file)),
  );
}
