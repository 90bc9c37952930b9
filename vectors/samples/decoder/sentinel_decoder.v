// No flag and no disparity: a word that is in neither column comes out as K:FF. So does every K code but K28.5.
module sentinel_decoder (
    input            clock,
    input      [9:0] ten,   // Bit a is bit 9
    output reg [7:0] eight,
    output reg       control
);
  `include "inverse_8b10b.vh"

  wire [8:0] symbol = candidate(ten);
  wire known = (is_in_column(ten, 1'b0) || is_in_column(ten, 1'b1)) && (!symbol[8] || symbol[7:0] == 8'hBC);

  always @(posedge clock) {control, eight} <= known ? symbol : 9'h1FF;
endmodule
