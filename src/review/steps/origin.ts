/** Where something comes from. */
export interface Origin {
  /** The listed action, counted from 1. */
  action: number;
  /** The same, down to an action in its data: `1.2`. */
  place: string;
  /** The contract that sends it inline. */
  through?: string;
}

/** How a sentence about it begins. */
export function subjectOf({ place, through }: Origin): string {
  return through ? `Action ${place}, through ${through},` : `Action ${place}`;
}
