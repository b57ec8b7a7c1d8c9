/** The mutants that no test can kill, each with the reason why it behaves as the contract does. */
export const EQUIVALENT = {};
