import type { Rule } from "../rule";
import { hostPipeDirection } from "./host/host-pipe-direction";
import { hostPipeLaunchOrder } from "./host/host-pipe-launch-order";
import { hostPipeMissingQueue } from "./host/host-pipe-missing-queue";
import { hostPipeMultipleKernels } from "./host/host-pipe-multiple-kernels";
import { hostPipePrefill } from "./host/host-pipe-prefill";
import { hostPipeQueueInKernel } from "./host/host-pipe-queue-in-kernel";
import { hostPipeUnsupported } from "./host/host-pipe-unsupported";
import { ioPipeDirection } from "./ends/io-pipe-direction";
import { pipeAliasDuplicate } from "./ends/pipe-alias-duplicate";
import { pipeDataType } from "./declarations/pipe-data-type";
import { pipeIdentityMismatch } from "./ends/pipe-identity-mismatch";
import { pipeMultipleReaders } from "./ends/pipe-multiple-readers";
import { pipeMultipleWriters } from "./ends/pipe-multiple-writers";
import { pipeNeverRead } from "./ends/pipe-never-read";
import { pipeNeverWritten } from "./ends/pipe-never-written";
import { pipeProperty } from "./declarations/pipe-property";
import { pipeSelfLoop } from "./ends/pipe-self-loop";
import { pipeUncheckedRead } from "./non-blocking/pipe-unchecked-read";
import { pipeUncheckedWrite } from "./non-blocking/pipe-unchecked-write";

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
  pipeAliasDuplicate,
  pipeUncheckedRead,
  pipeUncheckedWrite,
  pipeSelfLoop,
  hostPipeLaunchOrder,
  hostPipePrefill,
];
