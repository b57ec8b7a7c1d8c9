// Decides once, for a whole payroll, whether its numbers have a decimal point or a decimal comma.
import { badInput } from '../../antelope/errors.js';
import { capitalized, excerpt } from '../../antelope/text.js';
import type { Amount } from '../../antelope/tokens.js';
import { note, warning } from '../messages.js';
import type { DraftMessage } from '../messages.js';
import { bothReadings, DECIMAL_MARKS, isAmbiguous, markShownBy } from '../quantity.js';
import type { DecimalMark, WrittenQuantity } from '../quantity.js';
import type { Wording } from '../../msig/wording.js';
import { rowWords } from './sheet.js';

/** A row's quantity, from a text cell. */
export interface TypedQuantity {
  /** The row's number. */
  number: number;
  written: WrittenQuantity;
  symbol: string;
}

export class NumberFormat {
  /** Undefined if the caller chose no decimal mark and no row shows which mark the file uses. */
  private readonly mark: DecimalMark | undefined;
  readonly messages: DraftMessage[] = [];

  /** @param assumesPoint If the decimal mark is unknown, read `1.250` as 1.25 with a warning instead of refusing it. */
  constructor(
    quantities: readonly TypedQuantity[],
    private readonly given: DecimalMark | undefined,
    private readonly assumesPoint: boolean,
    private readonly wording: Wording,
  ) {
    const showing = (mark: DecimalMark) => quantities.filter(({ written }) => markShownBy(written) === mark);
    const shown = { point: showing('point'), comma: showing('comma') };
    const [first, ...others] = (['point', 'comma'] as const).filter((mark) => shown[mark].length > 0);
    const evidence = (mark: DecimalMark) =>
      `${rowWords(shown[mark])} can only be read with a decimal ${mark}, as in ${excerpt(shown[mark][0]?.written.number ?? '')}`;
    if (!given && others.length > 0) {
      throw badInput('invalid_file', 'The file mixes two number formats.', [
        `${capitalized(evidence('point'))}.`,
        `${capitalized(evidence('comma'))}.`,
        'Write every amount in the same format.',
      ]);
    }
    this.mark = given ?? first;

    const ambiguous = quantities.filter(
      ({ written }) => isAmbiguous(written) && (first || this.isAssumed(written)),
    );
    const [example] = ambiguous;
    if (given || !example) return;
    const { number } = example.written;
    const { large, small } = bothReadings(example.written, example.symbol);
    if (first) {
      const [is, isNot] = number.includes(DECIMAL_MARKS[first]) ? [small, large] : [large, small];
      this.messages.push(
        note(
          `In row ${example.number}, ${excerpt(number)} is read as ${is} and not as ${isNot}, because ${evidence(first)}.`,
        ),
      );
    } else {
      this.messages.push(
        warning(
          `The file does not show whether the point in ${rowWords(ambiguous)} marks decimals or thousands. ` +
            `Row ${example.number} pays ${small}, but ${excerpt(number)} could also mean ${large}. ` +
            `If you mean ${large}, draft the payroll again with ${wording.withDecimal('comma')}. If ${small} is right, use ${wording.withDecimal('point')} to turn this warning off.`,
        ),
      );
    }
  }

  private isAssumed({ number }: WrittenQuantity): boolean {
    return this.assumesPoint && number.includes('.');
  }

  amountOf({ written, symbol }: TypedQuantity): Amount {
    const hasPoint = written.number.includes('.');
    if (!this.mark && isAmbiguous(written) && !this.isAssumed(written)) {
      const { large, small } = bothReadings(written, symbol);
      const [thousands, decimals] = hasPoint ? (['comma', 'point'] as const) : (['point', 'comma'] as const);
      throw badInput(
        'invalid_value',
        `the amount could mean ${large} or ${small}. For ${large}, write ${large} or use ${this.wording.withDecimal(thousands)}. ` +
          // The advice keeps the row's own mark, because a different mark would change how the other rows are read.
          `For ${small}, write ${small.replace('.', DECIMAL_MARKS[decimals])} or use ${this.wording.withDecimal(decimals)}.`,
      );
    }
    const figure = written[this.mark ?? 'point'];
    if (figure) return { ...figure, symbol };
    throw badInput(
      'invalid_value',
      `the amount can only be read with a decimal ${markShownBy(written)}, but you chose ${this.wording.withDecimal(this.given as DecimalMark)}.`,
    );
  }
}
