export class UsageError extends Error {}

export const HELP = `PipeLens checks and simulates SYCL FPGA pipes, fences and memory attributes, from source alone.

Usage:
  pipelens check  [PATH...] [--format text|json|sarif]   report faults, and the traffic of each pipe
  pipelens compare OLD.json NEW.json [--format text|markdown]
                                                         print what changed between two reports, and why
  pipelens sweep  [PATH...] [--format text|csv|json|html]
                                                         print a table of one design over lists of values
  pipelens graph  [PATH...] [--format dot|mermaid]       print the dataflow graph
  pipelens trace  [PATH...] [--slices N]                 print occupancy and stalls over time, as VCD
  pipelens report [PATH...]                              print one HTML page with the dataflow view
  pipelens explain [RULE]                                describe a rule, or list them all
  pipelens lsp                                           serve an editor on standard input and output

A path is a file or a folder; the default is the current folder. Files named together are one
program, unless several have main.

Options of check, sweep, graph, trace and report:
  -I DIR                      look for headers in DIR
  -D NAME[=VALUE]             define a macro
  -U NAME                     take away a macro that the build defines
  --set NAME=VALUE            give a variable to CMake or Make
  --compiler-version YEAR.N   the release whose attributes, headers and macros exist
  --target TARGET             hardware (default), emulator or simulator
  --design NAME               analyse only the design with this name or entry file
  --arg VALUE                 give the analysed program an argument; repeat it for more
  --working-directory DIR     where the analysed program opens relative paths
  --stdin FILE                the analysed program's standard input
  --device DEVICE             arria10, stratix10, agilex5, agilex7 or cyclone5
  --board BOARD               pac-a10, pac-d5005, n6001, or a board_spec.xml
  --target-mhz N              the clock that the compiler schedules for
  --clock N                   the clock that the design runs at, in MHz
  --vendor-report DIR         take loop timing from a NAME.prj or its reports folder
  --host-buffering MODE       unbounded (default), or declared to bound host pipes by their capacity
  --host-call-cycles N        the cost of a host pipe call (default 100; 0 in the IP flow)
  --max-cycles N              cap the cycles that are stepped one by one (default: about 10 s worth)
  --quick                     stop after a first estimate of about 1 s, with no advice
  --no-simulate               apply the static rules only
  --no-advice                 skip the search for capacities and suggestions
  -j, --jobs N                analyse N designs or points at once (default: one a core, at most 8)
  --shard I/N                 take only share I of N of the designs or points
  -o, --output FILE           write to FILE instead of standard output

Options of check:
  --fail-on LEVEL             fail on findings of this level or above: error (default), warning or info
  --require-verdict           fail if a run is inconclusive or guessed, or there is no design
  --baseline FILE             fail only on what is new or worse since this JSON report
  --tolerance PERCENT         how much slower a kernel may get (default 5); compare takes it too

Options of sweep:
  -D, --set, --arg, --device and the like take lists and ranges: -D N=1,2,4  1..8  0..64:16  1..64:x2
  --pipe NAME                 the pipe whose throughput is shown

  -h, --help                  print this text
  -v, --version               print the version

Exit status: 0; 1 if check finds an error or fails a gate; 2 for wrong usage or refused input.
`;
