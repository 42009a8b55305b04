// The three networks on SystemC's sc_fifo, with one nanosecond to a cycle. Runs argv[1] with argv[2] words, and prints the cycles.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc>

#include <cstdio>
#include <deque>
#include <string>

#include "common.hpp"

using namespace sc_core;

int words;
std::deque<sc_fifo<int>> links;

template <class Work> void Launch(int kernel, Work work) {
  sc_spawn([=] {
    const sc_time cycle(1, SC_NS);
    Noise noise(kernel);
    for (int moved = 0; moved < words; wait(cycle)) {
      if (noise.Idle()) continue;
      work();
      moved++;
    }
  });
}

void Chain() {
  for (int i = 0; i < 8; i++) links.emplace_back(16);
  for (int i = 0; i < 9; i++) Launch(i, [i] {
    int word = i > 0 ? links[i - 1].read() : 0;
    if (i < 8) links[i].write(word);
  });
}

void ForkJoin() {
  for (int i = 0; i < 4; i++) links.emplace_back(16);
  Launch(0, [] { links[0].write(0); links[1].write(0); });
  Launch(1, [] { links[2].write(links[0].read()); });
  Launch(2, [] { links[3].write(links[1].read()); });
  Launch(3, [] { links[2].read(); links[3].read(); });
}

void Feedback() {
  links.emplace_back(4);
  links.emplace_back(8);
  sc_spawn([] {
    const sc_time cycle(1, SC_NS);
    Noise noise(0);
    for (int credits = 6, sent = 0, word; sent < words || credits < 6; wait(cycle)) {
      bool returned = links[1].nb_read(word);
      bool accepted = !noise.Idle() && credits > 0 && sent < words && links[0].nb_write(sent);
      credits += returned - accepted;
      sent += accepted;
    }
  });
  Launch(1, [] { links[1].write(links[0].read()); });
}

int sc_main(int, char **argv) {
  std::string name = argv[1];
  words = std::stoi(argv[2]);
  name == "chain" ? Chain() : name == "fork-join" ? ForkJoin() : Feedback();
  sc_start();
  std::printf("%.0f\n", sc_time_stamp() / sc_time(1, SC_NS));
  return 0;
}
