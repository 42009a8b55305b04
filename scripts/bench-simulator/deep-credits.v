// The network of deep-credits.cpp, with the latencies of a float square root and a float divide on Agilex 7.
`include "parts.v"

// A shift register of valid bits, which stands still while its last word has nowhere to go.
module pipeline #(parameter DEPTH = 1) (input clk, input has_word, input has_room, output take, output give);
  reg [DEPTH-1:0] valid = 0;
  wire moves = !valid[DEPTH-1] || has_room;
  assign take = moves && has_word;
  assign give = moves && valid[DEPTH-1];
  always @(posedge clk) if (moves) valid <= {valid[DEPTH-2:0], take};
endmodule

module deep_credits (input clk, input [31:0] words, output done);
  localparam CREDITS = 12;
  reg [31:0] sent = 0;
  reg [3:0] credits = CREDITS;
  wire [3:0] word, room, take, give;
  wire idle;
  assign give[0] = !idle && credits != 0 && sent != words && room[0];
  assign take[3] = word[3];
  noise #(0) source (clk, 1'b1, idle);
  link links[3:0] (clk, give, take, word, room);
  pipeline #(14) root (clk, word[0], room[1], take[0], give[1]);
  pipeline #(18) reciprocal (clk, word[1], room[2], take[1], give[2]);
  stage #(1) receiver (clk, words, word[2], room[3], take[2], give[3], );
  assign done = sent == words && credits == CREDITS;
  always @(posedge clk) begin
    credits <= credits + 4'(take[3]) - 4'(give[0]);
    sent <= sent + 32'(give[0]);
  end
endmodule
