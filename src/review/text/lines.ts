import { escapeText } from '../../antelope/text.js';

export type Tone = 'heading' | 'good' | 'warning' | 'bad';

/** One line of output. A stranger may have written its text. */
export interface Line {
  indent: number;
  text: string;
  tone?: Tone;
  /** True for a command that we wrote for the user to copy. Such a line is never wrapped. */
  isCommand?: boolean;
}

export interface Layout {
  /** The terminal's width. Longer lines are wrapped and indented, so that a stranger's text cannot pose as a new line. */
  columns?: number;
  /** Adds colour or other styling to a piece of text that is already escaped. */
  paint?: (text: string, tone: Tone) => string;
  /** Shows every detail of a review, without shortening lists or grouping signers. */
  full?: boolean;
}

/** The width of a review when the output is not a terminal. */
export const REVIEW_COLUMNS = 120;

const CONTINUATION = '  | ';
const NARROWEST = 20;

export function line(text: string, indent = 0, tone?: Tone): Line {
  return { indent, text, tone };
}

export function indented(lines: Line[], by = 1): Line[] {
  return lines.map((each) => ({ ...each, indent: each.indent + by }));
}

/** Breaks after a space where it can. A character outside ASCII may take two columns, so it counts as two. */
function breakText(text: string, firstWidth: number): string[] {
  const pieces: string[] = [];
  let [piece, used] = ['', 0];
  const widthOf = (part: string) => part.length + (part.match(/[^ -~]/gu)?.length ?? 0);
  for (const character of text) {
    const width = Math.max(NARROWEST, firstWidth - (pieces.length > 0 ? CONTINUATION.length : 0));
    if (used + widthOf(character) > width) {
      const space = piece.lastIndexOf(' ') + 1;
      const end = space > piece.length / 2 ? space : piece.length;
      pieces.push(piece.slice(0, end));
      piece = piece.slice(end);
      used = widthOf(piece);
    }
    piece += character;
    used += widthOf(character);
  }
  return [...pieces, piece];
}

/** This is the only place where lines become text, so no line can skip the escaping. */
export function layOut(lines: Line[], { columns, paint }: Layout = {}): string {
  return lines
    .flatMap(({ indent, text, tone, isCommand }) => {
      if (text === '') return [''];
      const margin = '  '.repeat(
        Math.min(indent, columns ? Math.max(2, (columns - 2 * NARROWEST) >> 1) : indent),
      );
      const safe = escapeText(text);
      return (columns && !isCommand ? breakText(safe, columns - margin.length) : [safe]).map(
        (piece, i) => margin + (i > 0 ? CONTINUATION : '') + (tone && paint ? paint(piece, tone) : piece),
      );
    })
    .join('\n');
}
