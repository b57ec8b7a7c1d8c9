import { Action } from '@wharfkit/antelope';
import type { BytesType, PermissionLevelType } from '@wharfkit/antelope';

/** Removes the made-up ABI that `Action.from` attaches. A WharfKit session would use it to encode the data again. */
export function withoutAbi(action: Action): Action {
  delete action.abi;
  return action;
}

export function actionOf(fields: {
  account: string;
  name: string;
  authorization: PermissionLevelType[];
  data: BytesType;
}): Action {
  return withoutAbi(Action.from(fields));
}

export const actorsOf = ({ authorization }: Action): string[] =>
  authorization.map(({ actor }) => String(actor));
