import { Action } from '@wharfkit/antelope';
import type { BytesType, PermissionLevelType } from '@wharfkit/antelope';

/** Given bytes, `Action.from` attaches a made-up ABI, by which a WharfKit session would encode them again. */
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
