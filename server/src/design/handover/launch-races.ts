// The launches of one pipelined kernel that overlap on memory which one stores to and another loads.
import { NEVER_CANCELLED } from "../../base/cancellation";
import { outlineOf } from "../flow/outline";
import type { Design, Kernel, SharedAccess } from "../model";
import { AccessFinder } from "./accesses";
import { Sharing } from "./sharing";

export interface LaunchRace {
  kernel: Kernel;
  memory: string;
  store: SharedAccess;
  load: SharedAccess;
}

const MOST_ACCESSES = 64;

export function findLaunchRaces({ program, hostEntries, kernels, pipes }: Design): LaunchRace[] {
  const finder = new AccessFinder(kernels, pipes);
  const suspects = kernels
    .filter(({ definition }) => definition.pipelinedInterval)
    .map((kernel) => {
      const [stores, loads] = [true, false].map((stores) =>
        finder.accessesIn(outlineOf(kernel.flat.body).statements, kernel, stores).slice(0, MOST_ACCESSES),
      );
      return { kernel, stores, loads };
    })
    .filter(({ stores, loads }) => stores.length > 0 && loads.length > 0);
  if (suspects.length === 0) return [];
  const accesses = suspects.flatMap(({ stores, loads }) => [...stores, ...loads]);
  const sharing = new Sharing(program.startup, hostEntries, accesses, NEVER_CANCELLED);
  return suspects.flatMap(({ kernel, stores, loads }) =>
    stores.flatMap((store) => {
      for (const load of loads) {
        const memory = sharing.betweenLaunches(kernel, store, load);
        if (memory !== undefined) return [{ kernel, memory, store, load }];
      }
      return [];
    }),
  );
}
