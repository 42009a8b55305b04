// The network of fork-join.cpp.
`include "parts.v"
module fork_join (input clk, input [31:0] words, output done);
  wire write[4], read[4], has_word[4], has_room[4];
  for (genvar i = 0; i < 4; i++) link fifo (clk, write[i], read[i], has_word[i], has_room[i]);
  stage #(0) source (clk, words, has_room[0], has_room[1], write[0], write[1], );
  stage #(1) left (clk, words, has_word[0], has_room[2], read[0], write[2], );
  stage #(2) right (clk, words, has_word[1], has_room[3], read[1], write[3], );
  stage #(3) sink (clk, words, has_word[2], has_word[3], read[2], read[3], done);
endmodule
