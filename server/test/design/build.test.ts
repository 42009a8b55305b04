import { expect, test } from "vitest";
import { designOf, hostPipe, kernel, pipe, program } from "./support";

const names = (sides) => sides.map((side) => side.name ?? side);
const ends = (design) => Object.fromEntries(design.pipes.map((p) => [p.name, [p.kind, names(p.writers), names(p.readers)]]));

test("calls connect by their presence", async () => {
  const design = await designOf(
    program(
      pipe("Data") + "void Take() { if (false) Data::read(); }",
      kernel("Source", "Data::write(1);"),
      `if (false) ${kernel("Sink", "Take();")}`,
    ),
  );
  expect(ends(design)).toEqual({ Data: ["kernel", ["Source"], ["Sink"]] });
  expect(design.pipes[0].uses[1].via.callee.name).toBe("Take");
  expect(design.complete).toBe(true);
});

test("the host's calls decide a pipe's kind", async () => {
  const design = await designOf(
    program(hostPipe("In") + hostPipe("Out"), "In::write(q, 1);", kernel("Echo", "Out::write(In::read());"), "Out::read(q);"),
  );
  expect(ends(design)).toEqual({ In: ["host-to-kernel", ["host"], ["Echo"]], Out: ["kernel-to-host", ["Echo"], ["host"]] });
});

test("finds launches behind function pointers, global tables and constructors", async () => {
  const design = await designOf(`
    template <int N> class Name;
    template <int N> void Launch(sycl::queue &q) { q.single_task<Name<N>>([] {}); }
    void (*const table[])(sycl::queue &) = {Launch<1>};
    struct Early { Early() { sycl::queue q; Launch<0>(q); } } early;
    int main(int argc, char **) { sycl::queue q; auto f = Launch<2>; f(q); table[argc - 1](q); }`);
  expect(names(design.kernels).sort()).toEqual(["Name<0>", "Name<1>", "Name<2>"]);
});

test("a task is a kernel of its own", async () => {
  const design = await designOf(
    program(
      pipe("Data") + "void Feed() { Data::write(1); }",
      kernel("Top", "sycl::ext::intel::experimental::task_sequence<Feed> feed; feed.async(); Data::read();"),
    ),
  );
  const [top, task] = design.kernels;
  expect([task.definition.kind, task.parent]).toEqual(["task", top]);
  expect([design.pipes[0].writers, design.pipes[0].readers]).toEqual([[task], [top]]);
});

test("in a fragment the host is what launches or passes a queue, and an uncalled helper is no side", async () => {
  const design = await designOf(`${hostPipe("In")}
    int Helper() { return In::read(); }
    void Inner(sycl::queue &q) { ${kernel("Sink", "In::read();")} }
    void Outer(sycl::queue &q) { Inner(q); }
    void Feed(sycl::queue &q) { In::write(q, 1); }`);
  expect(names(design.hostEntries)).toEqual(["Outer", "Feed"]);
  expect(ends(design)).toEqual({ In: ["host-to-kernel", ["host"], ["Sink"]] });
  expect(design.complete).toBe(false);
});

test("a chain of many kernels is wired link by link", async () => {
  const design = await designOf(`
    template <int N> class Id; template <int N> class Stage;
    template <int N> using Link = sycl::ext::intel::pipe<Id<N>, int, 4>;
    template <int N> void Launch(sycl::queue &q) { q.single_task<Stage<N>>([] { Link<N + 1>::write(Link<N>::read()); }); }
    template <int... N> void All(sycl::queue &q, std::integer_sequence<int, N...>) { (Launch<N>(q), ...); }
    int main() { sycl::queue q; All(q, std::make_integer_sequence<int, 200>{}); }`);
  expect(design.kernels).toHaveLength(200);
  expect(design.pipes.filter((p) => p.readers.length === 1 && p.writers.length === 1)).toHaveLength(199);
});
