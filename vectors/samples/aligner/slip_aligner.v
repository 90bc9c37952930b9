// Drops one bit at each rising edge of bitslip, with a one-hot pointer that starts in the middle.
module slip_aligner (
    input            clkdiv,
    input            rst,
    input            bitslip,
    input      [7:0] d,
    output reg [7:0] q
);
  reg [7:0] previous, pointer;
  reg was_slipping;
  wire [15:0] window = {d, previous};

  integer n;
  always @(posedge clkdiv) begin
    previous <= d;
    was_slipping <= bitslip;
    if (rst) pointer <= 8'b0000_1000;
    else if (bitslip && !was_slipping) pointer <= {pointer[6:0], pointer[7]};
    for (n = 0; n < 8; n = n + 1) if (pointer[n]) q <= window[n+:8];
  end
endmodule
