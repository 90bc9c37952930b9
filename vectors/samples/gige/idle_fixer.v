// Turns the byte after K28.5 into /I1/ or /I2/, with no register in the path of the data.
module idle_fixer (
    input        gtx_clk,
    input        reset_n,
    input  [7:0] txd,
    input        txk,
    input        tx_disparity,  // Before the K28.5
    output [7:0] enc_d,
    output       enc_k
);
  reg after_comma;
  always @(posedge gtx_clk or negedge reset_n)
    if (!reset_n) after_comma <= 1'b0;
    else after_comma <= txk && txd == 8'hBC;

  wire is_config = txd == 8'hB5 || txd == 8'h42;
  assign enc_d = !after_comma || txk || is_config ? txd : tx_disparity ? 8'hC5 : 8'h50;
  assign enc_k = txk;
endmodule
