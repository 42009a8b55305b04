// The network of feedback.cpp.
`include "parts.v"
module feedback (input clk, input [31:0] words, output done);
  localparam CREDITS = 6;
  reg [31:0] sent = 0;
  reg [3:0] credits = CREDITS;
  wire idle, data_word, data_room, credit_room, returned, take, give;
  wire accepted = !idle && credits != 0 && sent != words && data_room;
  noise #(0) source (clk, 1'b1, idle);
  link #(4) data (clk, accepted, take, data_word, data_room);
  link #(8) credit (clk, give, returned, returned, credit_room);
  stage #(1) receiver (clk, words, data_word, credit_room, take, give, );
  assign done = sent == words && credits == CREDITS;
  always @(posedge clk) begin
    credits <= credits + 4'(returned) - 4'(accepted);
    sent <= sent + 32'(accepted);
  end
endmodule
