import type { Rule } from "../rule";
import { hostPipeDirection } from "./host-pipe-direction";
import { hostPipeLaunchOrder } from "./host-pipe-launch-order";
import { hostPipeMissingQueue } from "./host-pipe-missing-queue";
import { hostPipeMultipleKernels } from "./host-pipe-multiple-kernels";
import { hostPipePrefill } from "./host-pipe-prefill";
import { hostPipeQueueInKernel } from "./host-pipe-queue-in-kernel";
import { hostPipeUnsupported } from "./host-pipe-unsupported";
import { ioPipeDirection } from "./io-pipe-direction";
import { pipeDataType } from "./pipe-data-type";
import { pipeIdentityMismatch } from "./pipe-identity-mismatch";
import { pipeMultipleReaders } from "./pipe-multiple-readers";
import { pipeMultipleWriters } from "./pipe-multiple-writers";
import { pipeNeverRead } from "./pipe-never-read";
import { pipeNeverWritten } from "./pipe-never-written";
import { pipeProperty } from "./pipe-property";
import { pipeSelfLoop } from "./pipe-self-loop";
import { pipeUncheckedRead } from "./pipe-unchecked-read";
import { pipeUncheckedWrite } from "./pipe-unchecked-write";

export const CONNECTION_RULES: Rule[] = [
  pipeMultipleReaders,
  pipeMultipleWriters,
  pipeDataType,
  pipeProperty,
  ioPipeDirection,
  hostPipeMultipleKernels,
  hostPipeDirection,
  hostPipeMissingQueue,
  hostPipeQueueInKernel,
  hostPipeUnsupported,
  pipeNeverWritten,
  pipeNeverRead,
  pipeIdentityMismatch,
  pipeUncheckedRead,
  pipeUncheckedWrite,
  pipeSelfLoop,
  hostPipeLaunchOrder,
  hostPipePrefill,
];
