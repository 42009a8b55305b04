// Hands out the lane's memory.
import type { Channel } from "../../code/model";
import { ANCHORED_CAPACITY, ANCHORED_SIZE } from "../../machine/arena";
import { CELL, type LaneEnd, type LaneHeader, type LanePipe } from "../../machine/lane-layout";
import { keptFields } from "../write-pipes";

const LOG_CELLS = ANCHORED_SIZE + 1;

export class Layout {
  size = 0;
  readonly header: LaneHeader = { horizon: this.cells(), memberCount: this.cells(), usefulTurns: this.cells(), sum: this.cells(2) };
  private readonly pipes = new Map<Channel, LanePipe>();

  cells(count = 1): number {
    return (this.size += count * CELL) - count * CELL;
  }

  pipe(channel: Channel): LanePipe {
    let pipe = this.pipes.get(channel);
    if (!pipe) {
      const values = this.cells(LOG_CELLS * keptFields(channel).length);
      this.pipes.set(channel, (pipe = { channel, values, capacity: this.cells(), write: this.end(0), read: this.end(ANCHORED_CAPACITY) }));
    }
    return pipe;
  }

  /** As in the arena, the writer looks back past the start of the reader's log, and finds time 0. */
  private end(lookBack: number): LaneEnd {
    const [position, earliest, stallsEnd, stalledAt] = [this.cells(), this.cells(), this.cells(), this.cells()];
    this.cells(lookBack);
    return { position, earliest, stallsEnd, stalledAt, times: this.cells(LOG_CELLS), stalls: this.cells(2 * LOG_CELLS) };
  }
}
