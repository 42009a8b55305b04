type FenceArguments = [order: string, scope: string];

function fenceLine(fence: FenceArguments | undefined): string {
  return fence ? `\n    sycl::atomic_fence(sycl::memory_order::${fence[0]}, sycl::memory_scope::${fence[1]});` : "";
}

/** One kernel fills a table for another, with this fence or none before its signal. */
export function handoverExample(producerFence?: FenceArguments): string {
  return `using Ready = sycl::ext::intel::pipe<class ReadyId, bool, 1>;

int main() {
  sycl::queue q;
  int *table = sycl::malloc_device<int>(64, q);
  int *out = sycl::malloc_shared<int>(64, q);
  q.single_task<class Fill>([=] {
    for (int i = 0; i < 64; i++) table[i] = i;${fenceLine(producerFence)}
    Ready::write(true);
  });
  q.single_task<class Use>([=] {
    Ready::read();${fenceLine(["acquire", "device"])}
    for (int i = 0; i < 64; i++) out[i] = table[i];
  });
  q.wait();
}`;
}

export const SOUND_HANDOVER = handoverExample(["release", "device"]);
