import { escapeText } from '../../antelope/text.js';

export type Tone = 'heading' | 'good' | 'warning' | 'bad';

/** One line of output. Its text may be a stranger's. */
export interface Line {
  indent: number;
  text: string;
  tone?: Tone;
  /** It is ours and is meant to be copied, so it is never broken. */
  isCommand?: boolean;
}

export interface Layout {
  /** The terminal's width. Longer lines are broken here, so that no text can reach the margin by wrapping. */
  columns?: number;
  paint?: (text: string, tone: Tone) => string;
  /** For a review: leave nothing out, and group nothing. */
  full?: boolean;
}

/** The width of a review where there is no terminal to give one. */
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

/** The one place where lines become text, so that none can skip the escaping. */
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
