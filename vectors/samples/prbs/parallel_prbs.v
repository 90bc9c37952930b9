// A word a clock, inverted as test equipment sends it, with the earliest bit on top. PRBS_ORDER may be 15, 23 or 31.
`ifndef PRBS_ORDER
`define PRBS_ORDER 31
`endif

module parallel_prbs #(
    parameter W = 16
) (
    input              clk,
    input              rst,
    input              enable,
    input              inject_error,
    output reg [W-1:0] pattern
);
  localparam N = `PRBS_ORDER, TAP = N == 15 ? 14 : N == 23 ? 18 : 28;

  reg [N:1] lfsr;
  integer n;
  always @(posedge clk)
    if (rst) lfsr = 'h1D5B;
    else if (enable)
      for (n = W - 1; n >= 0; n = n - 1) begin
        lfsr = {lfsr[N-1:1], lfsr[N] ^ lfsr[TAP]};
        pattern[n] <= !lfsr[1] ^ (inject_error && n == 0);
      end
endmodule
