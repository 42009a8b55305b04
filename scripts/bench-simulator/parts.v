// Parts of the Verilog networks. They keep occupancies only, since no word decides anything.
module noise #(parameter KERNEL = 0) (input clk, input advance, output idle);
  reg [31:0] state = 32'd2654435761 * (KERNEL + 1);
  wire [31:0] a = state ^ (state << 13), b = a ^ (a >> 17), next = b ^ (b << 5);
  assign idle = next[1:0] == 0;
  always @(posedge clk) if (idle || advance) state <= next;
endmodule

// A read makes room for a write in the same cycle.
module link #(parameter CAPACITY = 16) (input clk, input write, input read, output has_word, output has_room);
  reg [4:0] occupancy = 0;
  assign has_word = occupancy != 0;
  assign has_room = occupancy != CAPACITY || read;
  always @(posedge clk) occupancy <= occupancy + 5'(write) - 5'(read);
endmodule

// A kernel whose iteration makes two blocking calls in turn.
module stage #(parameter KERNEL = 0) (
    input clk, input [31:0] words, input can_first, input can_second, output first, output second, output finished);
  reg [31:0] moved = 0;
  reg first_done = 0;
  wire idle;
  noise #(KERNEL) source (clk, second, idle);
  assign finished = moved == words;
  assign first = !finished && !idle && !first_done && can_first;
  assign second = (first || first_done) && can_second;
  always @(posedge clk) begin
    first_done <= (first || first_done) && !second;
    if (second) moved <= moved + 1;
  end
endmodule
