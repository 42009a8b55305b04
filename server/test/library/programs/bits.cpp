#include "check.hpp"

struct Header { uint16_t length; uint8_t kind : 3, flags : 5; int8_t offset; };
union Word { uint32_t raw; uint8_t bytes[4]; Header header; int16_t low; };
struct Packet {
  union { uint64_t raw; struct { uint32_t length, operation; }; };
  explicit Packet(uint32_t words) : raw(words) {}
};

void Run() {
  Word word{0xff0a0102};
  CHECK(word.bytes[0] == 2 && word.header.length == 0x102 && word.header.kind == 2 && word.header.flags == 1 && word.header.offset == -1);
  word.low = -2;
  CHECK(word.raw == 0xff0afffe);
  for (int i = 0; i < 4; i++) word.bytes[i] = i;
  CHECK(word.raw == 0x03020100);

  Packet packet(9);
  packet.operation = 1;
  CHECK(sizeof(Packet) == 8 && packet.length == 9 && packet.raw == 0x100000009);

  uint32_t raw = std::bit_cast<uint32_t>(Header{300, 1, 2, 3});
  Header header;
  memcpy(&header, &raw, sizeof header);
  uint8_t bytes[8] = {};
  memcpy(bytes + 2, &raw, 4);
  CHECK(raw == 0x0311012c && header.length == 300 && header.flags == 2 && bytes[2] == 0x2c && bytes[5] == 3 && bytes[6] == 0);
  CHECK(__builtin_clz(1) == 31 && __builtin_ctzll(8) == 3 && __builtin_bswap32(0x01020304) == 0x04030201);
}
