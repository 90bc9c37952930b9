// A barrel shifter that follows the seven-bit comma while it is enabled. The first bit on the line is bit 9.
module comma_aligner (
    input            clk,
    input            rst,
    input            align_en,
    input      [9:0] raw,
    output reg [9:0] aligned,
    output reg       comma_det
);
  reg [9:0] newer, older, oldest;
  reg [3:0] shift;
  wire [19:0] ahead = {older, newer}, behind = {oldest, older};
  wire [9:0] word = behind[19-shift-:10];

  function is_comma(input [6:0] bits);
    is_comma = bits == 7'b0011111 || bits == 7'b1100000;
  endfunction

  integer n;
  always @(posedge clk) begin
    {oldest, older, newer} <= {older, newer, raw};
    for (n = 9; n >= 0; n = n - 1) if (align_en && is_comma(ahead[19-n-:7])) shift <= n[3:0];
    if (rst) shift <= 0;
    aligned <= word;
    comma_det <= is_comma(word[9:3]);
  end
endmodule
