/** A `permission_level`, with the same layout as its serialized form so that it can be read in place. */
@unmanaged
export class Level {
  actor: u64;
  permission: u64;

  equals(other: Level): bool {
    return this.actor == other.actor && this.permission == other.permission;
  }
}

export const LEVEL_SIZE: u32 = 16;
