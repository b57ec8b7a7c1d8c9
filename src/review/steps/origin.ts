/** The action that causes an effect or a finding. */
export interface Origin {
  /** The number of the top-level action, counted from 1. */
  action: number;
  /** The action's full number. `1.2` is the second action in the data of action 1. */
  place: string;
  /** For an inline action: the contract that sends it. */
  through?: string;
}

/** The subject of a sentence about the action. */
export function subjectOf({ place, through }: Origin): string {
  return through ? `Action ${place}, through ${through},` : `Action ${place}`;
}
