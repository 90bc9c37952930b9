// One bit a clock from a Galois register.
module serial_prbs7 (
    input  clk,
    input  rst_n,
    output dout
);
  reg [6:0] lfsr;
  assign dout = lfsr[0];
  always @(posedge clk or negedge rst_n)
    if (!rst_n) lfsr <= 7'h01;
    else lfsr <= {1'b0, lfsr[6:1]} ^ (lfsr[0] ? 7'h60 : 7'h00);
endmodule
