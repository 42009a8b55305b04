import { describe, expect, test } from "vitest";
import { compile, inMain, kernel, simulate } from "./design";

const WRITE = "for (int i = 0; i < 100; i++) P<0>::write(i);";
const READ = "for (int i = 0; i < 100; i++) P<0>::read();";
const submit = (name: string, setup: string, body: string) =>
  `q.submit([&](sycl::handler& h) { ${setup} h.single_task<class ${name}>([=] { ${body} }); })`;

describe("hangs", () => {
  test("a blocked side says how many words it wanted", async () => {
    const { run, textAt } = await compile(inMain(kernel("Source", WRITE) + kernel("Sink", `${READ} ${READ}`)));
    const { outcome, waiting, waits } = run();
    expect([outcome, waiting]).toEqual(["deadlock", ["host: queue Sink", "Sink: read Id<0>"]]);
    expect(waits[1]).toMatchObject({ wanted: 200 });
    expect(textAt(waits[0].span)).toContain("q.wait()");
  });

  test.each([
    ["an event", `${submit("A", "", WRITE)}.wait(); ${submit("B", "", READ)};`, "host: event A"],
    ["depends_on", `auto e = ${submit("A", "", WRITE)}; ${submit("B", "h.depends_on(e);", READ)};`, "B: depends-on A"],
    [
      "a copy in between",
      `int x, y; auto e = ${submit("A", "", WRITE)}; auto c = q.memcpy(&x, &y, 4, e); ${submit("B", "h.depends_on(c);", READ)};`,
      "B: depends-on A",
    ],
    [
      "an in-order queue",
      `q = sycl::queue{sycl::property::queue::in_order{}}; ${submit("A", "", WRITE)}; ${submit("B", "", READ)};`,
      "B: in-order-queue A",
    ],
    [
      "accessors",
      `sycl::buffer<int> b(4); ${submit("A", "sycl::accessor a(b, h, sycl::read_only);", WRITE)}; ${submit("B", "sycl::accessor a(b, h);", READ)};`,
      "B: accessor-conflict A",
    ],
    [
      "a host accessor",
      `sycl::buffer<int> b(4); ${submit("A", "sycl::accessor a(b, h);", WRITE)}; sycl::host_accessor x(b); ${submit("B", "", READ)};`,
      "host: host-accessor A",
    ],
    [
      "a buffer's destructor",
      `{ int v[4]; sycl::buffer<int> b(v, 4); ${submit("A", "sycl::accessor a(b, h);", WRITE)}; } ${submit("B", "", READ)};`,
      "host: buffer-destructor A",
    ],
    [
      "an earlier launch",
      `for (int n = 0; n < 2; n++) ${submit("A", "", `if (n == 0) { ${WRITE} } else { ${READ} }`)};`,
      "A: earlier-launch A",
    ],
  ])("%s can keep the reader from its writer", async (_, body, wait) => {
    const run = await simulate(inMain(body));
    expect(run.outcome).toBe("deadlock");
    expect(run.waiting).toEqual(expect.arrayContaining([wait, "A: write Id<0>"]));
  });

  test("two readers of one buffer run side by side", async () => {
    const setup = "sycl::accessor a(b, h, sycl::read_only);";
    expect((await simulate(inMain(`sycl::buffer<int> b(4); ${submit("A", setup, WRITE)}; ${submit("B", setup, READ)};`))).outcome).toBe(
      "completed",
    );
  });

  test("polling that can never succeed is a livelock, in a kernel or on the host", async () => {
    const inKernel = await simulate(
      inMain(kernel("A", WRITE) + kernel("B", "for (int n = 0; n < 101; ) { bool ok; P<0>::read(ok); n += ok; }")),
    );
    expect([inKernel.outcome, inKernel.cycles, inKernel.waiting]).toEqual(["livelock", 101, ["B: polls Id<0>", "host: queue B"]]);
    const onHost = await simulate(
      inMain(`${kernel("A", "H<0>::write(1);")} for (int n = 0; n < 2; ) { bool ok; H<0>::read(q, ok); if (ok) n++; }`),
    );
    expect([onHost.outcome, onHost.waiting]).toEqual(["livelock", ["host: polls Id<0>"]]);
  });

  test("polling with a time limit, or for a word that is long in coming, is none", async () => {
    const poller = kernel("B", "for (long tries = 0; tries < 5000000000; tries++) { bool ok; P<0>::read(ok); if (ok) break; }");
    expect((await simulate(inMain(kernel("A", "if (argc > 1) P<0>::write(1);") + poller))).cycles).toBe(5e9);
    const late = await simulate(inMain(kernel("A", "for (int i = 0; i < 2000000000; i++) {} P<0>::write(1);") + poller));
    expect([late.outcome, late.cycles]).toEqual(["completed", 2e9 + 2]);
  });

  test("a hang is found beside a kernel that streams for ever", async () => {
    const heartbeat = kernel("Beat", "while (true) P<1>::write(0);") + kernel("Ear", "while (true) P<1>::read();");
    const run = await simulate(inMain(`${heartbeat}${kernel("A", WRITE)}${submit("B", "", `${READ} P<0>::read();`)}.wait();`));
    expect(run.outcome).toBe("deadlock");
  });

  test("to wait for a kernel that streams for ever is inconclusive", async () => {
    const run = await simulate(inMain(kernel("Through", "while (true) H<1>::write(H<0>::read());")));
    expect([run.outcome, run.capped]).toEqual(["inconclusive", false]);
    expect(run.stopReason).toContain("Through");
  });
});

describe("the end of the run", () => {
  test("kernels that main does not wait for finish their work", async () => {
    const run = await simulate(`int main() { sycl::queue q; ${kernel("A", WRITE)}${kernel("B", READ)} }`);
    expect([run.outcome, run.cycles, run.pipe(0).reads, run.pipe(0).leftover]).toEqual(["completed", 101, 100, 0]);
  });

  test("an endless kernel is no hang, empties its pipe and leaves nothing over", async () => {
    const server = kernel("Server", "[[intel::initiation_interval(500)]] while (true) P<1>::write(P<0, 99>::read());");
    const run = await simulate(`int main() { sycl::queue q; ${server}${kernel("Drop", "while (true) P<1>::read();")}
      ${submit("A", "", "for (int i = 0; i < 50; i++) P<0, 99>::write(i);")}.wait(); }`);
    expect([run.outcome, run.cycles, run.pipe(1).reads, run.kernel("Server").finished]).toEqual(["completed", 50, 50, false]);
  });

  test("words that a finished reader left are left over", async () => {
    expect((await simulate(inMain(kernel("A", WRITE) + kernel("B", READ.replace("100", "97"))))).pipe(0).leftover).toBe(3);
  });
});

describe("the host", () => {
  test("a host pipe call costs its cycles, and the pipe is bounded only on request", async () => {
    const { run } = await compile(
      inMain(`for (int i = 0; i < 24; i++) H<0>::write(q, i);${kernel("K", "for (int i = 0; i < 24; i++) H<0>::read();")}`),
    );
    expect(run().pipe(0)).toMatchObject({ peakOccupancy: 24, writesBeforeLaunch: 24 });
    expect(run({ hostCallCycles: 10 }).cycles).toBe(264);
    expect(run({ hostBuffering: "declared" }).waiting).toEqual(["host: write Id<0>"]);
  });

  test("threads run side by side", async () => {
    const body = `${kernel("K", "for (int i = 0; i < 50; i++) H<1, 1>::write(H<0, 1>::read());")}
      std::thread feeder([&] { for (int i = 0; i < 50; i++) H<0, 1>::write(q, i); });
      for (int i = 0; i < 50; i++) H<1, 1>::read(q);
      feeder.join();`;
    const run = await simulate(inMain(body), { hostBuffering: "declared" });
    expect([run.outcome, run.pipe(1).reads]).toEqual(["completed", 50]);
  });

  test("polling an event lets time pass", async () => {
    const body = `auto e = ${submit("K", "", "for (int i = 0; i < 1000000000; i++) {}")};
      while (e.get_info<sycl::info::event::command_execution_status>() != sycl::info::event_command_status::complete) {}`;
    expect(await simulate(inMain(body))).toMatchObject({ outcome: "completed", cycles: 1e9 });
  });

  test.each(["shared[0] == 0", "!IsSet(shared)"])("a host that spins while %s waits for the kernel", async (condition) => {
    const counter = kernel("B", `${READ} shared[1] = 7; shared[0] = 1;`);
    const body = `int* shared = sycl::malloc_shared<int>(2, q); shared[0] = shared[1] = 0; ${kernel("A", WRITE)}${counter}
      for (int spins = 0; ${condition}; spins++) {}
      for (int i = 0; i < shared[1]; i++) H<1>::write(q, i);
      ${kernel("C", "for (int i = 0; i < 7; i++) H<1>::read();")}`;
    const run = await simulate(inMain(body, "bool IsSet(int* flag) { if (*flag) return true; return false; }"));
    expect([run.outcome, run.pipe(1).reads]).toEqual(["completed", 7]);
  });

  test("tasks run beside their kernel, and give their results in order", async () => {
    const declarations = "int Fill(int n) { for (int i = 0; i < n; i++) P<0>::write(i); return 2 * n; }";
    const body = `sycl::ext::intel::experimental::task_sequence<Fill> task; task.async(10); task.async(20);
      for (int i = 0; i < 30; i++) P<0>::read();
      int first = task.get(), second = task.get();
      for (int i = 0; i < second - first; i++) H<1>::write(i);`;
    const run = await simulate(inMain(kernel("K", body), declarations));
    expect([run.outcome, run.pipe(0).reads, run.pipe(1).writes]).toEqual(["completed", 30, 20]);
  });

  test("the work-items of a range each call the pipe", async () => {
    const writer = "q.parallel_for<class Items>(sycl::range<2>(6, 7), [=](sycl::id<2> at) { if (at[1] > 0) P<0>::write(1); });";
    const run = await simulate(inMain(writer + kernel("B", READ.replace("100", "36"))));
    expect([run.outcome, run.pipe(0).writes]).toEqual(["completed", 36]);
  });

  test("a host that submits without waiting does not run out of memory", async () => {
    const run = await simulate(
      inMain(`for (int n = 0; n < 30000; n++) { ${kernel("A", "P<0>::write(n);")}${kernel("B", "P<0>::read();")} }`),
    );
    expect([run.outcome, run.kernel("B").launches, run.pipe(0).reads]).toEqual(["completed", 30000, 30000]);
  });

  test("without main, the launching functions run side by side, and no verdict rests on that", async () => {
    const run = await simulate(`
      void Send(sycl::queue& q, int n) { ${submit("A", "", "for (int i = 0; i < n; i++) P<0>::write(i);")}.wait(); }
      void Take(sycl::queue& q, int n) { ${submit("B", "", "for (int i = 0; i < n; i++) P<0>::read();")}.wait(); }`);
    expect([run.outcome, run.pipe(0).reads]).toEqual(["completed", 256]);
    expect(run.blocking[0]).toContain("side by side");
  });
});
