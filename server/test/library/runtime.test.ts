// How the prelude's queues, events, buffers and pipes order a run.
import { describe, expect, test } from "vitest";
import { checkSource } from "../support/check";

/** `Produce` and `Consume` end only if they run side by side. */
async function outcomeOf(main) {
  const report = await checkSource(
    `
    using namespace sycl;
    using Link = ext::intel::pipe<class LinkId, int, 2>;
    struct Produce { void operator()() const { for (int i = 0; i < 50; i++) Link::write(i); } };
    struct Consume { void operator()() const { for (int i = 0; i < 50; i++) Link::read(); } };
    template <class Kernel, class Tag> void Launch(queue& q, buffer<int>& data, Tag tag) {
      q.submit([&](handler& h) { accessor use(data, h, tag); h.single_task(Kernel{}); });
    }
    int main() { ${main} }`,
    { advice: false },
  );
  expect(report.designs[0].simulation.assumptions).toEqual([]);
  return report.designs[0].simulation.outcome;
}

const BOTH = "q.single_task(Produce{}); q.single_task(Consume{}); q.wait();";
const FIRST = "queue q; event e = q.single_task(Produce{});";
const BUFFER = "queue q; int host[4]; buffer<int> data(host, 4);";

describe("the kernels overlap", () => {
  test.each([
    ["on a default queue", `queue q; ${BOTH}`],
    ["with other queue properties", `queue q(ext::intel::fpga_selector_v, property_list{property::queue::enable_profiling()}); ${BOTH}`],
    [
      "on two in-order queues",
      `std::vector<queue> qs; for (int i = 0; i < 2; i++) qs.emplace_back(property::queue::in_order());
      qs[0].single_task(Produce{}); qs[1].single_task(Consume{}).wait();`,
    ],
    ["after an empty event", `${FIRST} q.single_task(event(), Consume{}).wait();`],
    ["if both only read a buffer", `${BUFFER} Launch<Produce>(q, data, read_only); Launch<Consume>(q, data, read_only);`],
    [
      "if a copy of a buffer is destroyed",
      `${BUFFER} { auto copy = data; Launch<Produce>(q, copy, write_only); } q.single_task(Consume{});`,
    ],
    [
      "once a host accessor is gone",
      `${BUFFER} { host_accessor seen(data); Launch<Produce>(q, data, read_only); } q.single_task(Consume{});`,
    ],
    [
      "in the handler of a launch whose groups do not divide its range",
      `${FIRST} try { q.parallel_for(nd_range<1>(10, 4), [](nd_item<1>) {}); } catch (exception&) { q.single_task(Consume{}); } q.wait();`,
    ],
    ...["h.single_task(Produce{});", "h.memset(host, 0, 4);", "h.host_task([] {});", "h.ext_oneapi_barrier();"].map((action) => [
      `after a group is refused for a kernel after ${action}`,
      `${BUFFER} try { q.submit([&](handler& h) { accessor use(data, h); ${action} h.single_task(Consume{}); }); q.wait(); }
      catch (exception& e) { if (e.code() == errc::runtime) Launch<Produce>(q, data, read_write); q.single_task(Consume{}); } q.wait();`,
    ]),
    [
      "if a group catches the refusal of its second kernel",
      `${FIRST} q.submit([&](handler& h) { h.single_task(Consume{}); try { h.single_task([] {}); } catch (exception&) {} }); q.wait();`,
    ],
    [
      "after a wait list, which holds only direct dependences",
      `${FIRST} event a = q.single_task([] {}), b = q.single_task({a, event()}, [] {}); event::wait(e.get_wait_list());
      auto list = b.get_wait_list(); if (list.size() == 2 && list[0] == a) q.single_task(list, Consume{}); q.wait();`,
    ],
    ["if a thread does the waiting", `${FIRST} std::thread waiter([&] { e.wait(); }); q.single_task(Consume{}); waiter.join();`],
  ])("%s", async (_, main) => expect(await outcomeOf(main)).toBe("completed"));
});

describe("the kernels run in turn, and hang", () => {
  test.each([
    ["on an in-order queue", `queue q(property::queue::in_order{}); ${BOTH}`],
    ["with in_order in a list", `property_list list{property::queue::in_order()}; queue q(ext::intel::fpga_selector{}, list); ${BOTH}`],
    ["with in_order in braces", `queue q(default_selector_v, [](exception_list) {}, {property::queue::in_order()}); ${BOTH}`],
    ["on a copy of an in-order queue", `queue first(property::queue::in_order{}); queue q(first); ${BOTH}`],
    ["after an event", `${FIRST} q.single_task(e, Consume{}).wait();`],
    ["after events in braces", `${FIRST} q.submit([&](handler& h) { h.depends_on({event(), e}); h.single_task(Consume{}); }).wait();`],
    ["after a vector of events", `${FIRST} std::vector<event> all{e}; q.single_task(all, Consume{}).wait();`],
    ["after a wait list", `${FIRST} q.single_task(q.single_task(e, [] {}).get_wait_list(), Consume{}).wait();`],
    ["after a copy that waits", `${FIRST} int a[1], b[1]; q.memcpy(a, b, 4, e).wait(); q.single_task(Consume{});`],
    [
      "after profiling, even where it then throws",
      `${FIRST} e.get_profiling_info<info::event_profiling::command_end>(); q.single_task(Consume{});`,
    ],
    ["if one writes a shared buffer", `${BUFFER} Launch<Produce>(q, data, write_only); Launch<Consume>(q, data, read_only);`],
    [
      "if a buffer is destroyed between them",
      `queue q; { int host[4]; buffer<int> data(host, 4); Launch<Produce>(q, data, write_only); }
      q.single_task(Consume{});`,
    ],
    [
      "if the host reads a buffer between them",
      `${BUFFER} Launch<Produce>(q, data, write_only); data.get_access<access::mode::read>();
      q.single_task(Consume{});`,
    ],
  ])("%s", async (_, main) => expect(await outcomeOf(main)).toBe("deadlock"));
});

test.each([
  "sycl::pipe<class Id, short, 3>",
  "cl::sycl::pipe<class Id, short, 3>",
  "cl::sycl::INTEL::pipe<class Id, short, 3>",
  "cl::sycl::intel::pipe<class Id, short, 3>",
  "sycl::ext::intel::experimental::pipe<class Id, short, 3>",
  "sycl::ext::intel::prototype::pipe<class Id, short, 3, 0, 8>",
  "sycl::ext::altera::experimental::pipe<class Id, short, 3>",
])("%s is a pipe", async (spelling) => {
  const report = await checkSource(`
    using Link = ${spelling};
    int main() {
      sycl::queue q;
      q.single_task<class A>([] { for (int i = 0; i < Link::min_capacity; i++) Link::write(Link::value_type(i)); });
      q.single_task<class B>([] { for (int i = 0; i < 3; i++) Link::read(); }).wait();
    }`);
  expect(report.designs[0].pipes).toMatchObject([
    { capacity: 3, bits: 16, writers: ["A"], readers: ["B"], traffic: { writes: 3, reads: 3 } },
  ]);
});

describe("a count that passes through the library", () => {
  async function wordsOf(setUp, { prefix = "", args = [] } = {}) {
    const report = await checkSource(
      `${prefix}
      using Link = sycl::pipe<class LinkId, int>;
      int main(int argc, char** argv) {
        int n = 12;
        ${setUp}
        sycl::queue q;
        q.single_task<class A>([=] { for (int i = 0; i < n; i++) Link::write(i); });
        q.single_task<class B>([=] { for (int i = 0; i < n; i++) Link::read(); }).wait();
      }`,
      { advice: false, arguments: args },
    );
    const [{ pipes, simulation }] = report.designs;
    return simulation.guessed ? "unknown" : pipes[0].traffic.writes;
  }

  test.each([
    'printf("%d", n); std::cout << std::setw(n) << std::to_string(n) << n << std::endl;',
    "std::mt19937 engine(n); std::uniform_int_distribution<int> pick(0, n); pick(engine); srand(n);",
    "std::this_thread::sleep_for(std::chrono::milliseconds(n));",
    'std::ofstream log("log.txt"); log << n; if (!log) n = 0;',
    'std::ifstream in("in.txt"); if (in.is_open() || !in.fail()) n = 0;',
    'FILE* in = fopen("in.txt", "r"); if (in != NULL) n = 0;',
    'if (getenv("SIZE")) n = atoi(getenv("SIZE"));',
  ])("stays known after %s", async (setUp) => expect(await wordsOf(setUp)).toBe(12));

  test.each([
    "n = time(nullptr);",
    "std::cin >> n;",
    'std::ifstream in("in.txt"); if (!in) return 1; in >> n;',
    'std::ifstream in("in.txt"); std::string line; std::getline(in, line); n = std::stoi(line);',
    "std::vector<int> items(Undeclared()); n = items.size();",
    "std::vector<int> items(4, Undeclared()); n = items[0];",
    "std::vector<int> items; Undeclared(items); n = items.size();",
    "std::string text; text += Undeclared(); n = text.size();",
  ])("is unknown after %s", async (setUp) => expect(await wordsOf(setUp)).toBe("unknown"));

  const LONG_OPTIONS = "option all[] = {{\"size\", required_argument, nullptr, 'n'}, {}};";
  test.each([
    ["if (argc > 1) n = atoi(argv[1]);", ["7"]],
    ["if (argc > 1) std::istringstream(argv[1]) >> n;", ["7"]],
    [
      'for (std::string each : std::vector<std::string>(argv + 1, argv + argc)) if (each.find("--n=") == 0) n = std::stoi(each.substr(4));',
      ["-v", "--n=7"],
    ],
    ["for (int c; (c = getopt(argc, argv, \"vn:\")) != -1;) if (c == 'n') n = atoi(optarg);", ["-v", "-n", "7"]],
    [`${LONG_OPTIONS} while (getopt_long(argc, argv, "n:", all, nullptr) == 'n') n = atoi(optarg);`, ["--size=7"]],
  ])("comes from the arguments, if any, in %s", async (setUp, args) => {
    expect([await wordsOf(setUp), await wordsOf(setUp, { args })]).toEqual([12, 7]);
  });

  test("is not disturbed by names that the user shares with the prelude", async () => {
    const prefix = `using namespace std; using namespace sycl;
      struct list { int size; }; int count = 2; typedef unsigned uint;
      template <class T> T min(T a, T b) { return a + b; }`;
    expect(await wordsOf("queue other; other.wait(); list items{3}; n = min(items.size, count) + uint(1);", { prefix })).toBe(6);
  });
});

test.each([
  ["queue q; event e = q.single_task([] {});", "deadlock"],
  ["queue q; event e;", "deadlock"],
  ["queue q(property::queue::enable_profiling{}); event e = q.single_task([] {});", "completed"],
  [
    "queue q(default_selector_v, {property::queue::in_order(), property::queue::enable_profiling()}); event e = q.single_task([] {});",
    "completed",
  ],
  ["queue q; event e = q.submit([](handler& h) { h.host_task([] {}); });", "completed"],
])("a profiling query throws unless its event is timed: %s", async (start, outcome) => {
  const query = "e.get_profiling_info<info::event_profiling::command_end>();";
  const hang = "queue other; other.single_task(Produce{}).wait(); other.single_task(Consume{});";
  const main = `${start} try { ${query} } catch (const sycl::exception& fault) { if (fault.code() == sycl::errc::invalid) { ${hang} } }`;
  expect(await outcomeOf(`${main} q.single_task([] {}).wait();`)).toBe(outcome);
});
