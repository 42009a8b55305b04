import { withCommas } from "../../base/english";
import { nameOf, notesOn, oncePerPlace, pathTo, spanOf } from "../connections/wording";
import { defineRule, type Finding } from "../rule";
import { words } from "./room";

const example = (check: string): string => `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main(int argc, char **argv) {
  int size = argc > 1 ? std::atoi(argv[1]) : 64;${check}
  sycl::queue q;
  q.single_task<class Source>([=] { for (int i = 0; i < size; i++) Data::write(i); });
  q.single_task<class Sink>([=] { for (int i = 0; i < size; i += 2) { Data::read(); Data::read(); } });
  q.wait();
}`;

export const pipeCountMismatch = defineRule({
  id: "pipe-count-mismatch",
  severity: "info",
  stage: "run",
  summary: "The run ends, but nearby values of an argument or input make the two ends of a pipe disagree.",
  why:
    "A default size is often a whole number of bursts, so the test passes while most other sizes hang or leave words behind. " +
    "PipeLens runs the design with each such number one higher and one lower. A value that the program refuses is left alone.",
  bad: example(""),
  good: example("\n  if (size % 2 != 0) return 1;"),
  check({ simulation }) {
    return oncePerPlace(
      (simulation?.advice?.mismatches ?? []).flatMap(({ pipe, input, usual, value, writes, reads, hangs }): Finding[] => {
        const [write, read] = (["write", "read"] as const).map((direction) => pipe.uses.find(({ call }) => call.direction === direction));
        if (!write || !read) return [];
        const [writer, reader] = [nameOf(write.side), nameOf(read.side)];
        const effect =
          writes === reads
            ? `${writer} writes ${words(writes)} to ${pipe.name}, and ${reader} waits for more for ever`
            : `${reader} reads ${words(reads)} of ${pipe.name}, and ${hangs ? `${writer} hangs writing more` : `leaves ${withCommas(writes - reads)}`}`;
        const message =
          `This run ends, but with ${input} at ${withCommas(value)} in place of ${withCommas(usual)}, ${effect}. ` +
          "Round the count in the same way at both ends, or refuse such values.";
        return [{ at: spanOf(read), message, related: [...pathTo(read), ...notesOn(write)], pipes: [pipe] }];
      }),
    );
  },
});
