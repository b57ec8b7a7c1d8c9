import { printParseErrorCode, visit } from 'jsonc-parser';
import { fieldPath, Numeral } from '../antelope/codec/json.js';
import type { Fields } from '../antelope/codec/json.js';
import { badInput } from '../antelope/errors.js';

const MAX_NESTING = 100;
// A transaction of 512 KiB cannot contain this many values.
const MAX_VALUES = 1_000_000;

/** An object or array that is still being parsed. */
interface Frame {
  container: Fields | unknown[];
  field: string;
}

/**
 * Parses JSON that may have comments and trailing commas. Numbers keep their digits, and a repeated field is
 * refused.
 */
export function parseJson(text: string): unknown {
  const top: unknown[] = [];
  const open: Frame[] = [];
  let values = 0;

  const path = () =>
    open.reduce(
      (outer, { container, field }) =>
        Array.isArray(container) ? `${outer}[${container.length - 1}]` : fieldPath(outer, field),
      '',
    );

  function add(value: unknown): void {
    if (++values > MAX_VALUES) {
      throw badInput('too_large', 'The file contains more than 1,000,000 values, which is the limit.');
    }
    const { container, field } = open.at(-1) ?? { container: top, field: '' };
    if (Array.isArray(container)) container.push(value);
    else container[field] = value;
  }

  function begin(container: Frame['container']): void {
    if (open.length === MAX_NESTING) {
      throw badInput('too_large', `The file is nested deeper than ${MAX_NESTING} levels.`);
    }
    add(container);
    open.push({ container, field: '' });
  }

  visit(
    text,
    {
      onObjectBegin: () => begin(Object.create(null)),
      onArrayBegin: () => begin([]),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty(field, _offset, _length, line) {
        const frame = open.at(-1) as Frame;
        frame.field = field;
        if (field in frame.container) {
          throw badInput('invalid_file', `${path()}: this field is repeated, on line ${line + 1}.`);
        }
      },
      onLiteralValue: (value, offset, length) =>
        add(typeof value === 'number' ? new Numeral(text.slice(offset, offset + length)) : value),
      onError(code, _offset, _length, line, column) {
        const cause = printParseErrorCode(code)
          .replace(/\B[A-Z][a-z]/g, ' $&')
          .toLowerCase();
        const near = open.length > 0 ? `, near ${path()}` : '';
        throw badInput(
          'invalid_file',
          `The file is not JSON: ${cause} at line ${line + 1}, column ${column + 1}${near}.`,
        );
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  if (top.length === 0) throw badInput('invalid_file', 'The file is empty.');
  return top[0];
}
