/** A `permission_level`, laid out as on the wire so that it can be read in place. */
@unmanaged
export class Level {
  actor: u64;
  permission: u64;

  equals(other: Level): bool {
    return this.actor == other.actor && this.permission == other.permission;
  }
}

export const LEVEL_SIZE: u32 = 16;
