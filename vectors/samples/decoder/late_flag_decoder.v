// Data after one cycle and an active-low flag after two. No port shows the disparity. It wraps rule_decoder.
module late_flag_decoder (
    input        rxClk,
    input        rxResetN,
    input  [9:0] rxWord,   // {fghj, abcdei}
    output [7:0] rxData,
    output       rxIsK,
    output reg   rxErrN
);
  wire [9:0] w = rxWord;
  wire code_err, disp_err;

  rule_decoder core (
      .clk(rxClk), .reset(!rxResetN), .code_in({w[6], w[7], w[8], w[9], w[0], w[1], w[2], w[3], w[4], w[5]}),
      .data_out(rxData), .k_out(rxIsK), .code_err(code_err), .disp_err(disp_err), .run_disp());

  always @(posedge rxClk) rxErrN <= !(code_err || disp_err);
endmodule
