export class Cancelled extends Error {
  constructor() {
    super("The analysis was cancelled.");
  }
}

/** Long work calls this every few milliseconds. It throws `Cancelled` once the result is no longer wanted. */
export type Checkpoint = () => void;

export const NEVER_CANCELLED: Checkpoint = () => {};
